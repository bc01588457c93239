/* A step in plain C that turns black into white. It needs only the two C headers:
 * cc -shared -fPIC $(pkg-config --cflags backporch) negative.c -o negative.so */
#include <backporch/abi.h>
#include <backporch/records.h>

#include <stdlib.h>
#include <string.h>

static const bp_parameter chroma = {.size = sizeof chroma,
                                    .id = "chroma",
                                    .type = BP_PARAMETER_SWITCH,
                                    .label = "Chroma",
                                    .fallback = "on",
                                    .help = "Also gives each colour its complement."};

typedef struct negative {
    bp_picture_format format;
    int planes;
} negative;

/* A record may be shorter or longer than the struct that this was built with. */
static int find_picture(bp_records stream, bp_picture_format* format) {
    for (size_t index = 0; index < stream.count; ++index) {
        const bp_record record = stream.items[index];
        if (strcmp(record.id, BP_RECORD_PICTURE) == 0) {
            memcpy(format, record.data,
                   record.size < sizeof *format ? record.size : sizeof *format);
            return 1;
        }
    }
    return 0;
}

/* It declares no stream, so its output is described as its input is. */
static bp_status create(const bp_plugin* plugin, bp_call* call, void** node) {
    (void)plugin;
    negative made = {0};
    if (!find_picture(call->host->input_stream(call, 0), &made.format)) {
        call->host->explain(call, "it needs pictures");
        return BP_REFUSED;
    }
    const int is_rgb = made.format.matrix == 0;
    made.planes = is_rgb || call->host->parameter_number(call, chroma.id, 0) != 0 ? 3 : 1;
    *node = malloc(sizeof made);
    if (*node == NULL) {
        call->host->explain(call, "there is no memory");
        return BP_FAILED;
    }
    memcpy(*node, &made, sizeof made);
    return BP_OK;
}

/* What a code and its negative add up to. */
static int sum_for(const bp_picture_format* format, int plane) {
    const int step = 1 << (format->depth - 8);
    if (plane > 0 && format->matrix != 0) {
        return 256 * step;
    }
    return format->range == BP_FULL_RANGE ? (256 * step) - 1 : (16 + 235) * step;
}

static void invert(bp_plane plane, int sum, int most) {
    for (int32_t y = 0; y < plane.shape.height; ++y) {
        uint8_t* bytes = (uint8_t*)plane.data + (y * plane.stride);
        uint16_t* words = (uint16_t*)bytes;
        for (int32_t x = 0; x < plane.shape.width; ++x) {
            int code = sum - (plane.shape.sample_bytes == 1 ? bytes[x] : words[x]);
            code = code < 0 ? 0 : (code > most ? most : code);
            if (plane.shape.sample_bytes == 1) {
                bytes[x] = (uint8_t)code;
            } else {
                words[x] = (uint16_t)code;
            }
        }
    }
}

/* Without a request() of its own, the frame of the same number is there when this is called. */
static bp_status run(void* node, bp_call* call) {
    const negative* self = node;
    const bp_host* host = call->host;
    const bp_frame* input = host->need_frame(call, 0, call->first);
    const bp_plane_shape shapes[] = {host->plane(input, 0).shape, host->plane(input, 1).shape,
                                     host->plane(input, 2).shape};
    bp_frame* output = host->new_frame(call, shapes, 3);
    if (output == NULL) {
        host->explain(call, "there is no memory for a frame");
        return BP_FAILED;
    }
    for (int index = 0; index < 3; ++index) {
        const bp_plane from = host->plane(input, index);
        const bp_plane to = host->plane(output, index);
        memcpy(to.data, from.data, (size_t)(from.stride * from.shape.height));
        if (index < self->planes) {
            invert(to, sum_for(&self->format, index), (1 << self->format.depth) - 1);
        }
    }
    host->deliver(call, output);
    host->release_frame(output);
    return BP_OK;
}

static const bp_parameter* const parameters[] = {&chroma};
static const bp_plugin plugin = {.size = sizeof plugin,
                                 .id = "negative",
                                 .kind = BP_KIND_STEP,
                                 .title = "Negative",
                                 .summary = "Turns black into white.",
                                 .parameter_count = 1,
                                 .parameters = parameters,
                                 .create = create,
                                 .destroy = free,
                                 .run = run};
static const bp_plugin* const plugins[] = {&plugin};
static const bp_module exported = {sizeof exported, BP_ABI_VERSION, 1, plugins};

const bp_module* backporch_module(void) {
    return &exported;
}
