unit_tests = ['drawing', 'encoding', 'font', 'palettes', 'translucency', 'u7_shapes', 'u8_shapes']
