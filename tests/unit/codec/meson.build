unit_tests = ['checksum', 'deflate', 'huffman', 'inflate', 'png']
