/* The plugin interface: all that a plugin may see of the host. Plain C11.
 *
 * A shared object exports one symbol, backporch_module. The host makes a *node* of a plugin for
 * each place where it is used, and talks to it in *calls*. Structs carry their size and grow only
 * at the end. Frames cross as handles, everything else as flat bytes. Text is UTF-8. Unless said
 * otherwise, a pointer from the host lasts until the call ends, and the host copies what it is
 * given. */
#ifndef BACKPORCH_ABI_H
#define BACKPORCH_ABI_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BP_ABI_VERSION 1

typedef int32_t bp_status;
enum {
    BP_OK = 0,
    BP_FAILED = 1,   /* The work went wrong. Say why with explain(). */
    BP_REFUSED = 2,  /* A parameter or an input is wrong. Say why with explain(). */
    BP_AGAIN = 3,    /* Call again when what was needed or wanted is there. */
    BP_LATER = 4,    /* The call stays open, holding no thread, until finish(). */
    BP_CANCELLED = 5 /* Gave up because cancelled() said so. */
};

enum {
    BP_NOTE = 0,    /* Something was assumed or converted. */
    BP_WARNING = 1, /* Something was lost, such as a sound channel. */
    BP_DAMAGE = 2   /* The input is damaged in a way that no frame can carry, such as a lost end. */
};

/* Typed flat bytes; records.h has the well-known ones. A stream is described by a list of them. */
typedef struct bp_record {
    const char* id;
    const void* data;
    size_t size;
} bp_record;

typedef struct bp_records {
    const bp_record* items;
    size_t count;
} bp_records;

/* A frame is planes of samples plus side data. It is immutable once delivered. A run of sound is
 * a frame too: one plane of floats with a row for each channel. */
typedef struct bp_frame bp_frame;

typedef struct bp_plane_shape {
    int32_t width;
    int32_t height;
    int32_t sample_bytes;
} bp_plane_shape;

/* Rows start on BP_ALIGNMENT bytes and are padded to a multiple of it. */
#define BP_ALIGNMENT 64
#define BP_MAX_PLANES 8

typedef struct bp_plane {
    void* data;
    ptrdiff_t stride; /* bytes */
    bp_plane_shape shape;
} bp_plane;

/* The host passes side data on to a step's result, from the frame of input 0 that is on show at
 * its time, or else from the earliest one read. These flags say when that would be untrue. */
enum {
    BP_SIDE_OF_SAMPLES = 1,  /* Dropped as soon as a step returns new samples. */
    BP_SIDE_OF_GEOMETRY = 2, /* Dropped, with a warning, if size or aspect changes. */
    BP_SIDE_OF_RATE = 4,     /* Dropped, with a warning, if the rate changes. */
    BP_SIDE_SPREADS = 8      /* Taken from every frame that the step read. */
};

/* Flags of declare_stream(). */
enum {
    BP_MAKES_SOUND = 1,  /* Otherwise a step's sound is that of input 0. */
    BP_PASSES_FRAMES = 2 /* The frames are those of input 0; run() is asked only for sound. */
};

enum { BP_TASK_SETUP = 0, BP_TASK_FRAME = 1, BP_TASK_SOUND = 2, BP_TASK_DRAIN = 3 };

/* A run of frames that a meter objects to. What does not apply is NULL or NaN. */
typedef struct bp_event {
    size_t size;
    const char* type;
    int64_t first, last; /* Inclusive. */
    const char* detail;
    int64_t worst_frame;
    double worst, limit;
    const char* unit;
    double area;       /* Percent of the picture. */
    const char* scope; /* One of pictures that marks the fault: "ID:key=value". */
} bp_event;

enum { BP_CHECK_PASSED = 0, BP_CHECK_FAILED = 1, BP_CHECK_NOT_RUN = 2 };

/* Something that a meter holds its input to. Events whose type is its id make it fail. Of a meter
 * with checks, the host reports the "verdict". */
typedef struct bp_check {
    size_t size;
    const char* id;
    const char* title;
    int32_t outcome;
    const char* limit;
    const char* found; /* Or why it did not run. */
} bp_check;

/* The scale of a figure that a meter follows over time. A limit that there is not is NaN. */
typedef struct bp_graph {
    size_t size;
    const char* title;
    const char* unit;
    double bottom, top;
    double low_limit, high_limit;
} bp_graph;

typedef struct bp_host bp_host;

typedef struct bp_call {
    const bp_host* host;
    int32_t task;
    int64_t first; /* The frame, or the first sample. Always within the declared stream. */
    int64_t count; /* Samples; 1 for a frame. */
} bp_call;

/* One thread at a time may use a call, except that cancelled() is free for all. */
struct bp_host {
    size_t size;

    /* Any call. */
    void (*explain)(bp_call*, const char* failure);
    void (*notice)(bp_call*, int32_t level, const char* text); /* Shown once for each text. */
    int32_t (*cancelled)(const bp_call*);
    void (*parallel_for)(bp_call*, int32_t count, void (*body)(void* context, int32_t index),
                         void* context);
    /* The text as checked against the declaration; NULL if left out and without a default. */
    const char* (*parameter_text)(const bp_call*, const char* id);
    /* The value at an output frame; a second field is at frame + 0.5. NaN if left out. */
    double (*parameter_number)(const bp_call*, const char* id, double frame);
    int32_t (*input_count)(const bp_call*);
    bp_records (*input_stream)(const bp_call*, int32_t input);

    /* These return the frame, borrowed, if the call has it. Otherwise they note the need and
     * return NULL. A frame outside the input fails the call; sound outside it is silence. */
    const bp_frame* (*need_frame)(bp_call*, int32_t input, int64_t frame);
    const bp_frame* (*need_sound)(bp_call*, int32_t input, int64_t first, int64_t count);

    /* During create() and rank(). */
    /* A source's file as the user gave it. For a sink, a path with the output's name inside an
     * empty folder, all of whose files the host moves into place if the render succeeds. */
    const char* (*path)(const bp_call*);
    void (*declare_stream)(bp_call*, bp_records stream, uint32_t flags);
    /* Asks for an input in another form; return BP_AGAIN. The host adds a visible adapter. */
    void (*want_input)(bp_call*, int32_t input, bp_records stream);
    /* For an adapter: what the next node wants; empty if the user added the step. For a container's
     * rank(): BP_RECORD_CODECS_WANTED, or empty if any codec will do. */
    bp_records (*wanted_stream)(const bp_call*);
    /* Puts another plugin, "ID:key=value", on an input. Returns it as a new input, or -1. */
    int32_t (*add_input)(bp_call*, const char* step, int32_t input);

    /* During run(). */
    void (*deliver)(bp_call*, const bp_frame*);
    void (*finish)(bp_call*, bp_status); /* Ends a BP_LATER call, from any thread. */
    void (*report_number)(bp_call*, const char* key, double value);
    void (*report_text)(bp_call*, const char* key, const char* value);
    void (*report_event)(bp_call*, const bp_event*);
    void (*report_check)(bp_call*, const bp_check*);
    /* The least and the most during the call's frame. */
    void (*report_point)(bp_call*, const bp_graph*, double low, double high);

    /* Frames, from any thread. The caller owns one reference to a new frame; NULL is no memory.
     * New samples are undefined. derive_frame() shares the samples and copies the side data. */
    bp_frame* (*new_frame)(bp_call*, const bp_plane_shape* planes, int32_t count);
    bp_frame* (*derive_frame)(const bp_frame*);
    void (*retain_frame)(const bp_frame*);
    void (*release_frame)(const bp_frame*);
    int32_t (*plane_count)(const bp_frame*);
    bp_plane (*plane)(const bp_frame*, int32_t index);
    /* NULL if absent. The bytes last as long as the frame. */
    const void* (*side_data)(const bp_frame*, const char* id, size_t* size);
    /* Only before delivery. NULL data removes the record and keeps it from being passed on. */
    void (*set_side_data)(bp_frame*, bp_record record, uint32_t flags);

    const void* (*extension)(const char* id); /* NULL if unknown. */

    /* Any call. */
    void (*log)(bp_call*, const char* line); /* For the plugin's author. */
    /* During a frame's run(): a figure of that frame, which the host plots over time. */
    void (*publish)(bp_call*, const char* name, const char* unit, double value);
    /* Like report_number(), for a list. */
    void (*report_numbers)(bp_call*, const char* key, const double* values, size_t count);
    /* How many threads the user allows, for a library that starts its own. */
    int32_t (*worker_count)(const bp_call*);
};

enum {
    BP_PARAMETER_NUMBER = 0,
    BP_PARAMETER_INTEGER = 1,
    BP_PARAMETER_SWITCH = 2, /* "on" or "off" */
    BP_PARAMETER_CHOICE = 3,
    BP_PARAMETER_TEXT = 4, /* `choices`, if any, are suggestions. */
    BP_PARAMETER_FILE = 5,
    BP_PARAMETER_CLIP = 6 /* A file that the host opens and appends to the node's inputs. */
};

enum { BP_TAKES_KEYFRAMES = 1, BP_REQUIRED = 2 };

/* The one declaration that makes a parameter's control, option, help and saved form. */
typedef struct bp_parameter {
    size_t size;
    const char* id; /* Never changes. */
    int32_t type;
    uint32_t flags;
    const char* label;
    const char* unit;
    const char* fallback; /* The default, as a user would type it; "" for none. */
    const char* choices;  /* Separated by '|'. */
    double minimum;
    double maximum;
    const char* help;
} bp_parameter;

/* Kinds of plugin, an open list. */
#define BP_KIND_SOURCE "source"
#define BP_KIND_STEP "step"
#define BP_KIND_SINK "sink"
#define BP_KIND_SCOPE "scope"
#define BP_KIND_METER "meter"

enum {
    BP_USES_PATH = 1,   /* A source that reads a file, or a sink that writes one. */
    BP_ADAPTER = 2,     /* The step that the host adds to meet want_input(). */
    BP_OF_PROJECTS = 4, /* A source or a sink whose stream is BP_RECORD_PROJECT. */
    BP_OVERLAY = 8,     /* A scope that returns its input's picture with marks on it. */
    BP_OF_SOUND = 16,   /* A scope that looks at the sound alone. */
    /* A scope or a meter that looks at the steps before it, not at the material. The host repeats
     * those steps after the step "ID-stimulus", which gets the parameters that it also declares. */
    BP_OF_CHAIN = 32,
    /* A source that gives packets, or a sink that takes them: see bp_plugin.codecs. */
    BP_CONTAINER = 64,
    /* A meter that names its input's damage itself, so the host adds no events for it. */
    BP_REPORTS_DAMAGE = 128,
    /* A step that only serves other plugins, so the window does not offer it. */
    BP_AUXILIARY = 256
};

typedef struct bp_plugin {
    size_t size;
    const char* id;
    const char* kind;
    const char* title;
    const char* summary;
    const char* extensions; /* Of its files: "mov|mp4". */
    uint32_t flags;
    int32_t parameter_count;
    const bp_parameter* const* parameters;
    const void* context; /* The plugin's own. */

    /* Optional. How well it suits path(), from 0 (not at all) to 100. Without it, 50 for one of
     * its extensions. */
    int32_t (*rank)(const struct bp_plugin*, bp_call*);
    /* Reads parameters and inputs and declares the output, which is otherwise that of input 0.
     * It may block on files. After BP_AGAIN it starts afresh. */
    bp_status (*create)(const struct bp_plugin*, bp_call*, void** node);
    void (*destroy)(void* node);
    /* Optional. Names the needs of a frame or sound task; without it, the same frame or samples
     * of every input. Quick, and safe beside any other call, also on a sequential node. */
    bp_status (*request)(void* node, bp_call*);
    /* Does the task, or needs more and returns BP_AGAIN. A pure node runs on many workers at once
     * and never blocks; its result depends only on parameters, frame number and inputs. */
    bp_status (*run)(void* node, bp_call*);
    const void* (*extension)(const struct bp_plugin*, const char* id); /* Optional. */

    /* Optional: "name|name", as in bp_codec. It makes a source a decoder and a sink an encoder,
     * neither of which touches the file. The host joins it to a BP_CONTAINER, which gets the
     * parameters that it also declares. A decoder's input 0 is then the file's packets; an encoder
     * makes packets of its input, as a step would. */
    const char* codecs;
} bp_plugin;

/* Makes a node sequential. Each instance gets one call at a time, on a thread where it may block,
 * and its frames in order. Sound comes in any order, to an instance of its own. Sinks and meters
 * are always fed from frame 0 and end with a BP_TASK_DRAIN run. */
#define BP_EXTENSION_SEQUENTIAL "backporch.sequential/1"
typedef struct bp_sequential {
    size_t size;
    /* The last frame, at or before `frame`, from which a fresh start gives the same results.
     * As quick and as safe as request(). */
    int64_t (*restart_point)(const void* node, int64_t frame);
    /* The next frame will be call->first, a restart point. A new instance expects frame 0. */
    bp_status (*reset)(void* node, bp_call*);
    /* Optional. Makes another instance; safe beside any other call. */
    bp_status (*fork)(const void* node, bp_call*, void** twin);
    /* Optional. Not 0 if, instead of its next frame, it may be asked for any later one whose
     * restart point it has passed. The host does so when nobody wants the frames between. */
    int32_t (*can_leap)(const void* node);
} bp_sequential;

typedef struct bp_module {
    size_t size;
    uint32_t abi_version;
    int32_t plugin_count;
    const bp_plugin* const* plugins;
} bp_module;

#define BP_MODULE_SYMBOL "backporch_module"
__attribute__((visibility("default"))) const bp_module* backporch_module(void);

#ifdef __cplusplus
}
#endif
#endif
