/* A step that sets every byte of the first plane to LEVEL, so that each build can be told apart. */
#include <backporch/abi.h>

#include <string.h>

static bp_status create(const bp_plugin* plugin, bp_call* call, void** node) {
    (void)plugin;
    (void)call;
    *node = NULL;
    return BP_OK;
}

static bp_status run(void* node, bp_call* call) {
    (void)node;
    const bp_host* host = call->host;
    const bp_frame* input = host->need_frame(call, 0, call->first);
    const bp_plane_shape shapes[] = {host->plane(input, 0).shape, host->plane(input, 1).shape,
                                     host->plane(input, 2).shape};
    bp_frame* output = host->new_frame(call, shapes, 3);
    for (int32_t index = 0; index < 3; ++index) {
        const bp_plane plane = host->plane(output, index);
        memset(plane.data, index == 0 ? LEVEL : 128, (size_t)(plane.stride * plane.shape.height));
    }
    host->deliver(call, output);
    host->release_frame(output);
    return BP_OK;
}

static const bp_plugin plugin = {
    .size = sizeof plugin, .id = "paint", .kind = BP_KIND_STEP, .create = create, .run = run};
static const bp_plugin* const plugins[] = {&plugin};
static const bp_module exported = {sizeof exported, BP_ABI_VERSION, 1, plugins};

const bp_module* backporch_module(void) {
    return &exported;
}
