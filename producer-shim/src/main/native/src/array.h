/* The host's arrays, as bytes. Values are never looked at. */
#ifndef MSEB_ARRAY_H
#define MSEB_ARRAY_H

#include "wire.h"

/* What is wrong with the description, or NULL. The functions below take only sound ones. */
const char *mseb_array_fault(const msebudget_array *array);

size_t mseb_array_bytes(const msebudget_array *array);

/* Copies the values without gaps; that is one memcpy unless the array has some. */
void mseb_array_pack(const msebudget_array *array, unsigned char *into);

/* Writes the name, the size of a value and the extents. */
void mseb_array_describe(const msebudget_array *array, mseb_bytes *bytes);

#endif
