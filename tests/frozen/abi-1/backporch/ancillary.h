/* The ancillary packets of SMPTE ST 291-1, as they travel beside a picture. */
#ifndef BACKPORCH_ANCILLARY_H
#define BACKPORCH_ANCILLARY_H

#include <backporch/records.h>

/* Side data, an array, with the flag BP_SIDE_OF_RATE. The step sdi-decode puts them there, and
 * sdi-encode sends them in this order. */
#define BP_RECORD_ANC_PACKETS "backporch.anc-packets/1"
enum {
    BP_ANC_HORIZONTAL = 1,  /* Between EAV and SAV, not in the active part of a blank line. */
    BP_ANC_IN_CHROMA = 2,   /* Only high definition has the choice. */
    BP_ANC_SECOND_FIELD = 4 /* Where it goes if its line is 0, or is of another raster. */
};
typedef struct bp_anc_packet {
    char raster[24]; /* The name of the one that `line` belongs to; empty if any will do. */
    int16_t line;    /* 0 lets the encoder choose. */
    int16_t offset; /* Where it was found, in words from the start of its space. Not for sending. */
    uint16_t flags;
    uint16_t words[261]; /* All ten bits of DID, SDID, the count, the user words, the checksum. */
} bp_anc_packet;

#endif
