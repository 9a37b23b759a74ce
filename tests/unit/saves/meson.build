unit_tests = ['dos', 'exult', 'finding', 'npc_files', 'schedules', 'u8']
