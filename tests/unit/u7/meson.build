unit_tests = ['animation', 'art', 'ireg', 'ordering', 'records', 'terrain', 'text', 'types']
