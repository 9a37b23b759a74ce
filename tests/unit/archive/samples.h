/* One small archive of each format, in the notation of blob.h. */
#ifndef UD_TEST_ARCHIVE_SAMPLES_H
#define UD_TEST_ARCHIVE_SAMPLES_H

#define FLEX_MARK " @50 00 1A FF FF "
#define FLX_LABEL "1A*82 00 00 "

#define SAMPLE_FLEX "'Title'" FLEX_MARK "d:3 CC @80 d:0x98 d:3  d:0 d:0  d:0x9B d:5 'one' 'three'"

#define SAMPLE_NAMED_FLEX                                                                          \
    FLEX_MARK "d:2 CC @80 d:0x90 d:16  d:0xA0 d:13 'identity' 00*5 'one' 'empty' 00*8"

/* Under 257 bytes, so its checksum is 0. */
#define SAMPLE_FLX FLX_LABEL "d:2 d:1 d:0x93 @80 d:0 d:0  d:0x90 d:3 'two'"

#define SAMPLE_IFF                                                                                 \
    "'FORM' 00 00 00 22 'ENDG' 'SHAP' 00 00 00 03 'odd' 00 'FONT' 00 00 00 0A 'font1' 00*3 'ab'"

#define SAMPLE_TABLE "05 00 d:14  23 7F d:19  FF FF  w:5 'one'  w:2"

#define SAMPLE_U8_SAVE                                                                             \
    "'Ultima 8 SaveGame File.' 00 w:2 d:6 'A.DAT' 00 d:3 'one' d:6 'B.DAT' 00 d:0"

/* A stored member of 38 bytes and a deflated one of 42, and a directory of 104. */
#define ZIP_STORED "w:20 w:0 w:0 d:0x210000 d:0x352441C2 d:3 d:3 w:5 w:0 "
#define ZIP_DEFLATED "w:20 w:0 w:8 d:0x11223344 d:0x4C11CDF0 d:5 d:10 w:7 w:0 "
#define ZIP_LOCAL " 'PK' 03 04 "
#define ZIP_CENTRAL " 'PK' 01 02 w:20 "
#define ZIP_END " 'PK' 05 06 d:0 "
#define ZIP_OF_TWO(first, second, directory)                                                       \
    ZIP_LOCAL ZIP_STORED "'a.txt' 'abc'" ZIP_LOCAL ZIP_DEFLATED                                    \
                         "'map01/b' 4B 4C 84 01 00" ZIP_CENTRAL ZIP_STORED "00*10 d:" #first       \
                         " 'a.txt'" ZIP_CENTRAL ZIP_DEFLATED "00*10 d:" #second                    \
                         " 'map01/b'" ZIP_END "w:2 w:2 d:104 d:" #directory

#define SAMPLE_ZIP ZIP_OF_TWO(0, 38, 80) " w:0"
#define SAMPLE_EXULT_SAVE "'Title' @50" ZIP_OF_TWO(80, 118, 160) " w:5 'Title'"

#endif
