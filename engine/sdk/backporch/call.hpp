// What a node may ask of the host while it is being set up, and while it works.
#pragma once

#include <backporch/findings.hpp>
#include <backporch/frame.hpp>
#include <backporch/parameter.hpp>

#include <atomic>
#include <cmath>
#include <exception>

namespace bp {

/// What every call offers.
class Context {
public:
    explicit Context(bp_call* call) : call_(call) {}

    [[nodiscard]] bp_call* handle() const { return call_; }

    /// False if it was left out and has no default.
    [[nodiscard]] bool has(const Parameter& parameter) const {
        return host().parameter_text(call_, parameter.id) != nullptr;
    }
    [[nodiscard]] std::string text(const Parameter& parameter) const {
        const char* value = host().parameter_text(call_, parameter.id);
        return value == nullptr ? "" : value;
    }
    [[nodiscard]] bool is_on(const Parameter& parameter) const { return text(parameter) == "on"; }
    /// At this call's frame. `offset` is 0.5 for the second field.
    [[nodiscard]] double number(const Parameter& parameter, double offset = 0) const {
        const auto frame = static_cast<double>(call_->task == BP_TASK_FRAME ? call_->first : 0);
        return host().parameter_number(call_, parameter.id, frame + offset);
    }
    [[nodiscard]] std::int64_t integer(const Parameter& parameter) const {
        return std::llround(number(parameter));
    }

    [[nodiscard]] int input_count() const { return host().input_count(call_); }

    /// Names a need without waiting for it, so that several can be met at once.
    void need_frame(int input, std::int64_t number) const {
        host().need_frame(call_, input, number);
    }
    void need_sound(int input, Span samples) const {
        host().need_sound(call_, input, samples.first, samples.count());
    }

    /// If the frame is not there yet, the call unwinds and starts again when it is. So fetch
    /// before changing any state.
    [[nodiscard]] Frame fetch_frame(int input, std::int64_t number) const {
        return arrived(host().need_frame(call_, input, number));
    }
    [[nodiscard]] Frame fetch_sound(int input, Span samples) const {
        return arrived(host().need_sound(call_, input, samples.first, samples.count()));
    }

    void note(const std::string& text) const { host().notice(call_, BP_NOTE, text.c_str()); }
    void warn(const std::string& text) const { host().notice(call_, BP_WARNING, text.c_str()); }
    /// For damage that no frame can carry; see NewFrame::mark_damaged.
    void report_damage(const std::string& text) const {
        host().notice(call_, BP_DAMAGE, text.c_str());
    }

    /// For the plugin's author: in the window's log, and on standard error.
    void log(const std::string& line) const { host().log(call_, line.c_str()); }

    /// Long work calls this now and then.
    void stop_if_cancelled() const {
        if (host().cancelled(call_) != 0) {
            throw Interruption{.cancelled = true};
        }
    }

    /// How many threads the user allows, for a library that starts its own.
    [[nodiscard]] int worker_count() const { return host().worker_count(call_); }

    /// Runs body(0) to body(count - 1) on the workers. The first exception reaches the caller.
    template <typename Body> void parallel_for(int count, const Body& body) const {
        struct Loop {
            const Body& body;
            std::atomic_flag failed;
            std::exception_ptr failure;
        } loop{body, {}, {}};
        const auto turn = [](void* context, std::int32_t index) {
            auto& shared = *static_cast<Loop*>(context);
            try {
                shared.body(index);
            } catch (...) {
                if (!shared.failed.test_and_set()) {
                    shared.failure = std::current_exception();
                }
            }
        };
        host().parallel_for(call_, count, turn, &loop);
        if (loop.failure) {
            std::rethrow_exception(loop.failure);
        }
    }

protected:
    [[nodiscard]] const bp_host& host() const { return *call_->host; }

private:
    [[nodiscard]] Frame arrived(const bp_frame* frame) const {
        if (frame == nullptr) {
            throw Interruption{};
        }
        return {call_->host, frame};
    }

    bp_call* call_;
};

/// Given to a node's constructor.
class Setup : public Context {
public:
    explicit Setup(bp_call* call) : Context(call) {
        if (input_count() > 0) {
            output = input();
        }
    }

    /// Starts as input 0; change what the node changes.
    Stream output;
    /// Set by a step that has its own render_sound. Sources need not.
    bool makes_sound = false;
    /// Set by a step that leaves the frames alone.
    bool passes_frames = false;

    [[nodiscard]] Stream input(int index = 0) const {
        if (index >= input_count()) {
            throw Refusal("it needs " + std::to_string(index + 1) + " input(s)");
        }
        return FlatStream::read(host().input_stream(handle(), index));
    }

    /// See bp_host::path.
    [[nodiscard]] std::string path() const { return host().path(handle()); }

    /// Returns if the input is as wanted. Otherwise the host adds an adapter, and the constructor
    /// starts again. Start `wanted` from input(), and leave its origins alone.
    void require(const Stream& wanted, int index = 0) const {
        if (wanted != input(index)) {
            host().want_input(handle(), index, FlatStream(wanted).view());
            throw Interruption{};
        }
    }

    /// The format of input 0, which the host first turns into Y'CbCr if it is R'G'B'.
    [[nodiscard]] PictureFormat require_ycbcr() const {
        Stream stream = input();
        PictureFormat format = stream.picture();
        if (format.is_rgb()) {
            format.matrix = format.height < 720 ? Matrix::bt601 : Matrix::bt709;
            format.range = Range::limited;
            stream.set_format(format);
            require(stream);
        }
        return format;
    }

    /// For an adapter: what the next node requires, unless the user added the step.
    [[nodiscard]] std::optional<Stream> wanted() const {
        const bp_records list = host().wanted_stream(handle());
        return list.count == 0 ? std::nullopt : std::optional(FlatStream::read(list));
    }

    /// Puts another plugin, "ID:key=value", on an input, and returns it as a new input.
    [[nodiscard]] int add_input(const std::string& step, int index = 0) const {
        const int added = host().add_input(handle(), step.c_str(), index);
        if (added < 0) {
            throw Interruption{}; // The host has the reason.
        }
        return added;
    }
};

/// One frame, one run of sound, or the drain.
class Call : public Context {
public:
    using Context::Context;

    [[nodiscard]] std::int64_t frame_number() const { return handle()->first; }
    [[nodiscard]] Span samples() const {
        return {handle()->first, handle()->first + handle()->count};
    }

    /// The frame with this call's number.
    [[nodiscard]] Frame input(int index = 0) const { return fetch_frame(index, frame_number()); }

    /// The samples are undefined.
    [[nodiscard]] NewFrame new_frame(const std::vector<PlaneShape>& shapes) const {
        const auto count = static_cast<std::int32_t>(shapes.size());
        return {&host(), host().new_frame(handle(), shapes.data(), count)};
    }
    /// The same samples in a frame of their own, which may be written.
    [[nodiscard]] NewFrame copy_of(const Frame& frame) const {
        std::vector<PlaneShape> shapes(frame.plane_count());
        for (int index = 0; index < frame.plane_count(); ++index) {
            shapes[index] = frame.raw_plane(index).shape;
        }
        NewFrame copy = new_frame(shapes);
        for (int index = 0; index < frame.plane_count(); ++index) {
            const bp_plane from = frame.raw_plane(index);
            std::memcpy(copy.raw_plane(index).data, from.data, from.stride * from.shape.height);
        }
        return copy;
    }

    /// A figure of this frame, which the host plots over time.
    void publish(const char* name, double value, const char* unit = "") const {
        host().publish(handle(), name, unit, value);
    }

    /// Silence, as long as samples().
    [[nodiscard]] NewFrame new_sound(int channels) const {
        NewFrame sound = new_frame({{static_cast<std::int32_t>(handle()->count), channels, 4}});
        for (int channel = 0; channel < channels; ++channel) {
            const auto row = sound.write_channel(channel);
            std::fill(row.begin(), row.end(), 0.0F);
        }
        return sound;
    }

    /// A meter's figure, with its unit in the key. Infinity and NaN are reported as null.
    void report(const char* key, double value) const { host().report_number(handle(), key, value); }
    void report(const char* key, const std::string& value) const {
        host().report_text(handle(), key, value.c_str());
    }
    void report(const char* key, std::span<const double> values) const {
        host().report_numbers(handle(), key, values.data(), values.size());
    }

    /// The host joins neighbouring events of one type and detail.
    void report(const Event& event) const {
        const bp_event flat = event.flat();
        host().report_event(handle(), &flat);
    }
    /// It replaces an earlier one of its ID.
    void report(const Check& check) const {
        const bp_check flat = check.flat();
        host().report_check(handle(), &flat);
    }
    /// The least and the most of a figure during this frame.
    void report(const Graph& graph, double low, double high) const {
        const bp_graph flat = graph.flat();
        host().report_point(handle(), &flat, low, high);
    }
};

} // namespace bp
