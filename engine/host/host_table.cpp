// The functions of bp_host. No exception may leave them.
#include "host/call.hpp"

#include <cmath>
#include <limits>

namespace bp::host {

namespace {

const Setting* setting(const bp_call* call, const char* id) {
    const Settings& settings = Call::of(call).surroundings.settings;
    const auto found = settings.find(std::string_view(id));
    return found == settings.end() ? nullptr : &found->second;
}

/// Runs `body` on the call's set-up. What it throws fails the call.
template <typename Body> void in_setup(bp_call* call, const Body& body) {
    try {
        if (Call::of(call).setup == nullptr) {
            throw Failure::failed("it used a function of the host that is only for create()");
        }
        body(*Call::of(call).setup);
    } catch (const Failure& failure) {
        Call::of(call).fault(failure);
    } catch (const std::exception& error) {
        Call::of(call).fault(Failure::failed(error.what()));
    }
}

void add_general_functions(bp_host& table) {
    table.explain = [](bp_call* call, const char* text) { Call::of(call).explain(text); };
    table.notice = [](bp_call* call, std::int32_t level, const char* text) {
        const auto known = static_cast<Notice::Level>(std::clamp<int>(level, BP_NOTE, BP_DAMAGE));
        Call::of(call).surroundings.notices.add({known, text});
    };
    table.cancelled = [](const bp_call* call) -> std::int32_t {
        return Call::of(call).is_cancelled && Call::of(call).is_cancelled() ? 1 : 0;
    };
    table.parallel_for = [](bp_call* call, std::int32_t count, void (*body)(void*, std::int32_t),
                            void* context) {
        Call::of(call).surroundings.workers.parallel_for(count,
                                                         [=](int index) { body(context, index); });
    };
    table.worker_count = [](const bp_call* call) {
        return static_cast<std::int32_t>(Call::of(call).surroundings.workers.count());
    };
    table.parameter_text = [](const bp_call* call, const char* id) {
        const Setting* found = setting(call, id);
        return found == nullptr ? nullptr : found->text.c_str();
    };
    table.parameter_number = [](const bp_call* call, const char* id, double frame) {
        const Setting* found = setting(call, id);
        return found != nullptr && found->number ? found->number->at(frame)
                                                 : std::numeric_limits<double>::quiet_NaN();
    };
    table.new_frame = [](bp_call* call, const bp_plane_shape* planes, std::int32_t count) {
        return allocate_frame(Call::of(call).surroundings.pools,
                              {planes, static_cast<std::size_t>(std::max(count, 0))});
    };
    table.extension = [](const char* /*id*/) -> const void* { return nullptr; };
}

void add_input_functions(bp_host& table) {
    table.input_count = [](const bp_call* call) {
        return static_cast<std::int32_t>(Call::of(call).surroundings.inputs.size());
    };
    table.input_stream = [](const bp_call* call, std::int32_t input) {
        const auto& inputs = Call::of(call).surroundings.inputs;
        return input >= 0 && input < std::ssize(inputs) ? inputs[input]->flat.view() : bp_records{};
    };
    table.need_frame = [](bp_call* call, std::int32_t input, std::int64_t frame) {
        return Call::of(call).need({input, Task::frame(frame)});
    };
    table.need_sound = [](bp_call* call, std::int32_t input, std::int64_t first,
                          std::int64_t count) {
        return Call::of(call).need({input, Task::sound({first, first + count})});
    };
}

void add_setup_functions(bp_host& table) {
    table.path = [](const bp_call* call) {
        return Call::of(call).setup == nullptr ? "" : Call::of(call).setup->path.c_str();
    };
    table.declare_stream = [](bp_call* call, bp_records stream, std::uint32_t flags) {
        in_setup(call, [&](Call::Setup& setup) {
            setup.declared = FlatStream::read(stream);
            setup.flags = flags;
        });
    };
    table.want_input = [](bp_call* call, std::int32_t input, bp_records stream) {
        in_setup(call, [&](Call::Setup& setup) { setup.wishes[input] = FlatStream::read(stream); });
    };
    table.wanted_stream = [](const bp_call* call) {
        const Call::Setup* setup = Call::of(call).setup;
        return setup != nullptr && setup->wanted ? setup->wanted->flat.view() : bp_records{};
    };
    table.add_input = [](bp_call* call, const char* step, std::int32_t input) {
        std::int32_t added = -1;
        in_setup(call, [&](Call::Setup& setup) { added = setup.add_input(step, input); });
        return added;
    };
}

void publish(bp_call* call, const char* name, const char* unit, double value) {
    const Surroundings& around = Call::of(call).surroundings;
    if (around.readings && call->task == BP_TASK_FRAME &&
        !around.readings->add(name, unit == nullptr ? "" : unit, call->first, value)) {
        around.notices.add({Notice::Level::warning, "it publishes over " +
                                                        std::to_string(Readings::most_names) +
                                                        " numbers, and the rest are left out"});
    }
}

void add_result_functions(bp_host& table) {
    table.deliver = [](bp_call* call, const bp_frame* frame) {
        Call::of(call).delivered = Frame(call->host, frame);
    };
    table.log = [](bp_call* call, const char* line) { Call::of(call).log(line); };
    table.publish = publish;
    table.finish = [](bp_call* call, bp_status status) { Call::of(call).finish(status); };
    table.report_number = [](bp_call* call, const char* key, double value) {
        if (Findings* findings = Call::of(call).findings) {
            findings->set(key, value);
        }
    };
    table.report_text = [](bp_call* call, const char* key, const char* value) {
        if (Findings* findings = Call::of(call).findings) {
            findings->set(key, std::string(value));
        }
    };
    table.report_numbers = [](bp_call* call, const char* key, const double* values,
                              std::size_t count) {
        if (Findings* findings = Call::of(call).findings) {
            findings->set(key, std::vector(values, values + count));
        }
    };
    table.report_event = [](bp_call* call, const bp_event* event) {
        if (Findings* findings = Call::of(call).findings) {
            findings->add(Event::from(*event));
        }
    };
    table.report_check = [](bp_call* call, const bp_check* check) {
        if (Findings* findings = Call::of(call).findings) {
            findings->set(Check::from(*check));
        }
    };
    table.report_point = [](bp_call* call, const bp_graph* graph, double low, double high) {
        if (Findings* findings = Call::of(call).findings;
            findings != nullptr && graph->bottom < graph->top) {
            findings->trace_of(Graph::from(*graph)).add(call->first, low, high);
        }
    };
}

} // namespace

const bp_host& host_table() {
    static const bp_host table = [] {
        bp_host made{.size = sizeof(bp_host)};
        add_general_functions(made);
        add_input_functions(made);
        add_setup_functions(made);
        add_result_functions(made);
        add_frame_functions(made);
        return made;
    }();
    return table;
}

} // namespace bp::host
