unit_tests = ['callbacks', 'context', 'files', 'text']
