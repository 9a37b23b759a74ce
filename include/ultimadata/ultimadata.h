/**
 * @file
 * The whole interface. The rules that every function follows are in status.h.
 */
#ifndef ULTIMADATA_ULTIMADATA_H
#define ULTIMADATA_ULTIMADATA_H

#include "archive.h"
#include "builder.h"
#include "context.h"
#include "file.h"
#include "font.h"
#include "frame.h"
#include "game.h"
#include "image.h"
#include "map.h"
#include "palette.h"
#include "png.h"
#include "save.h"
#include "shape.h"
#include "status.h"
#include "surface.h"
#include "u7.h"
#include "u8.h"
#include "view.h"

#endif
