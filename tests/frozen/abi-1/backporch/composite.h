/* The records of analogue signals, beside BP_RECORD_COMPOSITE of records.h. */
#ifndef BACKPORCH_COMPOSITE_H
#define BACKPORCH_COMPOSITE_H

#include <backporch/records.h>

/* Of a composite stream: what its samples cannot tell. Without it, both are assumed. */
#define BP_RECORD_COMPOSITE_FACTS "backporch.composite-facts/1"
typedef struct bp_composite_facts {
    bp_rational aspect;
    int32_t aspect_origin;
    int32_t has_setup; /* Black lies 7.5 IRE above blanking. */
    int32_t setup_origin;
    int32_t is_steady; /* Its lines have been corrected, so what moves their sync is only noise. */
} bp_composite_facts;

/* Side data of a picture, an array: what goes on lines of the vertical interval. The samples are
 * those of the digital line of ITU-R BT.601, at 13.5 MHz. Luma is 0 at blanking and BP_VBI_UNIT at
 * white; Cb and Cr span BP_VBI_UNIT. Those from `first` up to `end` replace what the line had. */
#define BP_RECORD_VBI_LINES "backporch.vbi-lines/1"
#define BP_VBI_SAMPLES 720
#define BP_VBI_UNIT 16384
enum {
    /* `cb` and `cr` hold U and V of a test signal, in the units of `y`. Its subcarrier keeps its
     * phase from line to line even in PAL, and SECAM sends it as PAL would (ITU-T J.63). */
    BP_VBI_TEST_CHROMA = 1
};
typedef struct bp_vbi_line {
    int32_t line;
    int16_t first, end;
    uint32_t flags;
    int16_t y[BP_VBI_SAMPLES], cb[BP_VBI_SAMPLES], cr[BP_VBI_SAMPLES];
} bp_vbi_line;

#endif
