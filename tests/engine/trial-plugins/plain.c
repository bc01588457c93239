/* A step in plain C that inverts 8-bit luma, and finishes each call later on a thread of its own.
 */
#include <backporch/abi.h>

#include <pthread.h>

#ifndef CLAIMED_VERSION
#define CLAIMED_VERSION BP_ABI_VERSION
#endif

static bp_status create(const bp_plugin* plugin, bp_call* call, void** node) {
    (void)plugin;
    (void)call;
    *node = NULL;
    return BP_OK;
}

static void destroy(void* node) {
    (void)node;
}

static void* invert(void* argument) {
    bp_call* call = argument;
    const bp_host* host = call->host;
    const bp_frame* input = host->need_frame(call, 0, call->first);
    const bp_plane_shape shapes[] = {host->plane(input, 0).shape, host->plane(input, 1).shape,
                                     host->plane(input, 2).shape};
    bp_frame* output = host->new_frame(call, shapes, 3);
    for (int32_t index = 0; index < 3; ++index) {
        const bp_plane from = host->plane(input, index);
        const bp_plane to = host->plane(output, index);
        for (int32_t y = 0; y < from.shape.height; ++y) {
            const uint8_t* source = (const uint8_t*)from.data + (y * from.stride);
            uint8_t* target = (uint8_t*)to.data + (y * to.stride);
            for (int32_t x = 0; x < from.shape.width; ++x) {
                target[x] = index == 0 ? (uint8_t)(255 - source[x]) : source[x];
            }
        }
    }
    host->deliver(call, output);
    host->release_frame(output);
    host->finish(call, BP_OK);
    return NULL;
}

static bp_status run(void* node, bp_call* call) {
    (void)node;
    pthread_t thread;
    if (pthread_create(&thread, NULL, invert, call) != 0) {
        call->host->explain(call, "there is no thread to be had");
        return BP_FAILED;
    }
    pthread_detach(thread);
    return BP_LATER;
}

static const bp_plugin plugin = {.size = sizeof plugin,
                                 .id = "invert",
                                 .kind = BP_KIND_STEP,
                                 .title = "Invert",
                                 .create = create,
                                 .destroy = destroy,
                                 .run = run};
static const bp_plugin* const plugins[] = {&plugin};
static const bp_module exported = {sizeof exported, CLAIMED_VERSION, 1, plugins};

const bp_module* backporch_module(void) {
    return &exported;
}
