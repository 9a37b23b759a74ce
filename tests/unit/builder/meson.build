unit_tests = ['editing', 'eggs', 'u7_objects', 'u7_saves', 'u7_tables', 'u7_terrain', 'u8_cache', 'u8_files']
