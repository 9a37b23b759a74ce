/* Which byte is which letter, in the games' text and fonts. */
#ifndef UD_GRAPHICS_CHARSET_H
#define UD_GRAPHICS_CHARSET_H

#include <ultimadata/font.h>

/* The accented letter that a byte stands for in Ultima VII, or 0. */
uint32_t ud_u7_accented_letter(uint8_t byte);

/* The frame of a letter in a UD_CHARSET_, or UD_NONE. */
uint32_t ud_charset_frame(uint32_t charset, uint32_t letter);

#endif
