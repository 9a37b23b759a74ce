unit_tests = ['kernels']
