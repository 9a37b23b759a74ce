unit_tests = ['callbacks', 'context', 'files', 'system', 'text']
