/* Mathematical and physical constants, in SI units. */
#ifndef BG_CONSTANTS_H
#define BG_CONSTANTS_H

#include <complex.h>

#ifndef CMPLX /* glibc has it for GCC alone */
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif

#define BG_PI 3.14159265358979323846
#define BG_RADIANS_PER_DEGREE (BG_PI / 180)
#define BG_DB_PER_NEPER 8.68588963806503655302
#define BG_LIGHT_SPEED 299792458.0
#define BG_MU0 (4e-7 * BG_PI)
#define BG_ETA0 (BG_MU0 * BG_LIGHT_SPEED)
#define BG_ZERO_CELSIUS 273.15
#define BG_STANDARD_KELVIN 290.0 /* that noise figures refer to */
#define BG_EPSILON0 (1 / (BG_ETA0 * BG_LIGHT_SPEED))

#endif
