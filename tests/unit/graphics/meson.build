unit_tests = ['drawing', 'encoding', 'palettes', 'translucency', 'u7_shapes', 'u8_shapes']
