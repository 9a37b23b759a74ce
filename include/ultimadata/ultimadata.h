/**
 * @file
 * The whole interface. The rules that every function follows are in status.h.
 */
#ifndef ULTIMADATA_ULTIMADATA_H
#define ULTIMADATA_ULTIMADATA_H

#include "archive.h"
#include "context.h"
#include "file.h"
#include "frame.h"
#include "palette.h"
#include "png.h"
#include "shape.h"
#include "status.h"
#include "surface.h"

#endif
