unit_tests = ['drawing', 'encoding', 'font', 'image', 'palettes', 'translucency', 'u7_shapes', 'u8_shapes']
