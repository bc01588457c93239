/* The well-known records: those that describe a stream, and those that a frame carries.
 *
 * A record may grow at its end. Readers take the bytes that they know, and missing ones as zero.
 * Records that a plugin does not know pass through it. */
#ifndef BACKPORCH_RECORDS_H
#define BACKPORCH_RECORDS_H

#include <stdint.h>

typedef struct bp_rational {
    int64_t num;
    int64_t den;
} bp_rational;

/* ---- Streams ---- */

/* Text: the id of the record that describes the frames, one of the five below or a plugin's own.
 * Absent if the stream is only sound. */
#define BP_RECORD_KIND "backporch.kind/1"

/* Every stream has timing. One that is only sound counts nominal frames. */
#define BP_RECORD_TIMING "backporch.timing/1"
typedef struct bp_timing {
    int64_t frames;
    bp_rational rate;
    bp_rational tick; /* Seconds in a unit of BP_RECORD_FRAME_TIMES. */
} bp_timing;

/* Only at a variable rate: frames + 1 int64_t ticks from 0, the last being the end. */
#define BP_RECORD_FRAME_TIMES "backporch.frame-times/1"

enum { BP_ASSUMED = 0, BP_FROM_FILE = 1, BP_OVERRIDDEN = 2, BP_MADE = 3 };
enum { BP_PROGRESSIVE = 0, BP_TOP_FIRST = 1, BP_BOTTOM_FIRST = 2 };
enum { BP_LIMITED_RANGE = 0, BP_FULL_RANGE = 1 };
enum { BP_SITING_LEFT = 0, BP_SITING_CENTRE = 1, BP_SITING_TOP_LEFT = 2 };

typedef struct bp_origins {
    int32_t scan, matrix, primaries, transfer, range, siting, aspect;
} bp_origins;

/* Three planes: Y', Cb, Cr, or R', G', B' if the matrix is 0. Samples are uint8_t at 8 bits and
 * otherwise the low bits of uint16_t. Chroma sizes round up. */
#define BP_RECORD_PICTURE "backporch.picture/1"
typedef struct bp_picture_format {
    int32_t width, height;
    int32_t depth;
    int32_t chroma_shift_x, chroma_shift_y;
    int32_t scan;
    int32_t matrix, primaries, transfer; /* Code points of ITU-T H.273. */
    int32_t range;
    int32_t siting;
    bp_origins origins;
    bp_rational aspect; /* Of the whole frame as displayed. */
} bp_picture_format;

/* One plane, or two for Y and C: a single row of int16_t, 0 at blanking and 32767 at +1 V. */
#define BP_RECORD_COMPOSITE "backporch.composite/1"
typedef struct bp_composite_format {
    char system[16];
    bp_rational sample_rate;
    int32_t frame_samples;
    int32_t runs;
    int32_t sequence_frames;   /* The length of the colour sequence. */
    int32_t first_in_sequence; /* Frame 0's place in it, from 0. */
} bp_composite_format;

/* One plane of uint16_t: a row of 10-bit words for each line, from its EAV. */
#define BP_RECORD_RASTER "backporch.raster/1"
typedef struct bp_raster_format {
    char standard[24];
    int32_t line_words;
    int32_t lines;
} bp_raster_format;

/* Planes of any shape, which may differ from frame to frame. */
#define BP_RECORD_DATA "backporch.data/1"
typedef struct bp_data_format {
    char type[48];
} bp_data_format;

/* Compressed pictures in the order of showing. A frame is one row of bytes, empty if it is lost.
 * The stream also has a BP_RECORD_PICTURE, with as much as is known of the pictures. */
#define BP_RECORD_CODEC "backporch.codec/1"
typedef struct bp_codec {
    char name[32]; /* FFmpeg's, but "dv100" for DVCPRO HD; the tag if FFmpeg has no name. */
    char tag[8];   /* The four letters that containers know it by. */
    int32_t sound_channels, sound_depth; /* Of sound that an encoder puts inside its packets. */
} bp_codec;

/* The bytes that a decoder needs before any packet, if any. */
#define BP_RECORD_CODEC_SETTINGS "backporch.codec-settings/1"
/* Text: a decoder's bp_plugin.codecs. */
#define BP_RECORD_CODECS_WANTED "backporch.codecs-wanted/1"

/* Sample 0 is at the start of frame 0. Full scale is 1.0. */
#define BP_RECORD_SOUND "backporch.sound/1"
typedef struct bp_sound_format {
    int64_t samples;
    uint64_t layout; /* A WAVE channel mask; 0 for channels that are only numbered. */
    int32_t rate;
    int32_t channels;
    int32_t depth; /* Bits that hold it exactly; 0 if it was never PCM. */
    int32_t reserved;
} bp_sound_format;

/* Text: the container and codecs, for people. */
#define BP_RECORD_CODING "backporch.coding/1"

/* Text: a whole project as a .bproj file holds it. This is a kind of stream, with one nominal frame
 * that nobody asks for. A source's relative paths count from its file. One that needs a rate and
 * was given none declares only the bin; the host opens it again with the `rate` of those media. */
#define BP_RECORD_PROJECT "backporch.project/1"
/* Text, for a sink of projects: the folder that its file will end up in. */
#define BP_RECORD_PROJECT_HOME "backporch.project-home/1"

/* ---- Side data ---- */

/* Also a stream record, where it labels frame 0. */
#define BP_RECORD_TIMECODE "backporch.timecode/1"
typedef struct bp_timecode {
    int64_t count; /* Frames since 00:00:00:00. */
    int32_t base;  /* Labels in a second. */
    int32_t drop_frame;
} bp_timecode;

/* The binary groups of SMPTE ST 12-1. */
#define BP_RECORD_USER_BITS "backporch.user-bits/1"
typedef struct bp_user_bits {
    uint32_t groups; /* Group 1 is the lowest four bits. */
    uint32_t flags;  /* BGF0 is the lowest bit. */
} bp_user_bits;

/* Of a packet. Without it, decoding can start there. */
#define BP_RECORD_PACKET_FLAGS "backporch.packet-flags/1"
typedef struct bp_packet_flags {
    int32_t is_key;
} bp_packet_flags;

/* Text: what is wrong with this frame or run of sound. */
#define BP_RECORD_DAMAGE "backporch.damage/1"

/* Text: how this frame was in its file, where that is not as its stream says. */
#define BP_RECORD_ORIGINAL_FORMAT "backporch.original-format/1"

/* The compressed packet that these samples came from. */
#define BP_RECORD_PACKET "backporch.packet/1"

/* The active format description of SMPTE ST 2016-1. */
#define BP_RECORD_AFD "backporch.afd/1"
typedef struct bp_afd {
    int32_t code;
    int32_t wide_frame;
} bp_afd;

/* The part of its input that a step shows, in fractions of that picture, so that the host can
 * draw it and let the user drag it. A unit of the named parameter moves it by `travel`. */
#define BP_RECORD_FRAMING "backporch.framing/1"
typedef struct bp_framing {
    double left, top, width, height;
    double travel_x, travel_y;
    char x_parameter[24];
    char y_parameter[24];
} bp_framing;

#endif
