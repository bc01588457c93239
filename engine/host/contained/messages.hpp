// All that the host and a plugin's process say to each other.
//
// The host gives orders, each with the frames that its call holds, and gets one answer to each.
// Samples stay in the host's shared memory: it lends buffers, and the process gives them back.
#pragma once

#include "host/call.hpp"
#include "host/contained/restarts.hpp"
#include "host/contained/wire.hpp"
#include "host/library.hpp"

namespace bp::host::wire {

/// The process's own descriptors, after standard error.
enum Descriptors : int { orders = 3, last_words, frame_memory, code_copy };

using Records = std::map<std::string, std::string>;
Records records_of(const Stream& stream);
/// Throws if the records are impossible.
Stream stream_of(const Records& records);

struct Loan {
    std::uint64_t id = 0;
    std::int64_t offset = 0;
    /// 0 if there is no memory.
    std::size_t size = 0;
};

struct PlacedPlane {
    /// In its buffer.
    std::size_t start = 0;
    std::ptrdiff_t stride = 0;
    PlaneShape shape{};
};

struct Side {
    std::string id;
    std::optional<std::string> bytes;
    std::uint32_t flags = 0;
    bool fresh = false;
};
auto members(Tag /*tag*/, Like<Side> auto& it) {
    return std::tie(it.id, it.bytes, it.flags, it.fresh);
}

struct LentFrame {
    Loan loan;
    std::vector<PlacedPlane> planes;
    std::vector<Side> side;
    bool published = false;
};
auto members(Tag /*tag*/, Like<LentFrame> auto& it) {
    return std::tie(it.loan, it.planes, it.side, it.published);
}
using LentFrames = std::map<Need, LentFrame>;

LentFrame lent(const bp_frame& frame, const Loan& loan);
/// Throws a Failure if the planes do not lie in the buffer.
Frame frame_from(const LentFrame& flat, Buffer buffer);

struct FlatSetting {
    std::string text;
    /// One curve, or several that are spliced, each with its first frame.
    std::vector<std::pair<std::int64_t, std::string>> curves;
    std::optional<double> pace;
};
auto members(Tag /*tag*/, Like<FlatSetting> auto& it) {
    return std::tie(it.text, it.curves, it.pace);
}
std::map<std::string, FlatSetting> flat_settings(const Settings& settings);
Settings settings_from(const std::map<std::string, FlatSetting>& flat);

/// A step and the input that it goes on.
using Addition = std::pair<std::string, int>;

/// All that create() may ask, so that any process can make the node.
struct Blueprint {
    std::size_t plugin = 0;
    std::map<std::string, FlatSetting> settings;
    std::vector<Records> inputs;
    std::string path;
    std::optional<Records> wanted;
    std::map<Addition, int> added;
    LentFrames held;
};
auto members(Tag /*tag*/, Like<Blueprint> auto& it) {
    return std::tie(it.plugin, it.settings, it.inputs, it.path, it.wanted, it.added, it.held);
}

enum class Verb { describe, rank, create, request, reset, run, destroy };

struct Order {
    std::uint64_t id = 0;
    Verb verb = Verb::describe;
    std::uint64_t node = 0;
    /// 0 for the node's own instance. Any other is forked when it is first named.
    std::uint64_t twin = 0;
    /// If the process has not heard of the node.
    std::optional<Blueprint> blueprint;
    Task task;
    LentFrames held;
};
auto members(Tag /*tag*/, Like<Order> auto& it) {
    return std::tie(it.id, it.verb, it.node, it.twin, it.blueprint, it.task, it.held);
}

struct Cancellation {
    std::uint64_t order = 0;
};

struct Grant {
    std::uint64_t ticket = 0;
    Loan loan;
};

using ToProcess = std::variant<Order, Cancellation, Grant>;

auto members(Tag /*tag*/, Like<ParameterInfo> auto& it) {
    return std::tie(it.id, it.type, it.label, it.unit, it.fallback, it.choices, it.minimum,
                    it.maximum, it.keyframes, it.required, it.help);
}

/// What can be known of a plugin without its code.
struct Card {
    std::string id;
    std::string kind;
    std::string title;
    std::string summary;
    std::string extensions;
    std::uint32_t flags = 0;
    std::vector<ParameterInfo> parameters;
    bool ranks = false;
    bool is_sequential = false;
    bool forks = false;
    std::string codecs;
};
auto members(Tag /*tag*/, Like<Card> auto& it) {
    return std::tie(it.id, it.kind, it.title, it.summary, it.extensions, it.flags, it.parameters,
                    it.ranks, it.is_sequential, it.forks, it.codecs);
}

struct Description {
    std::vector<Card> cards;
    std::vector<std::string> refusals;
};
auto members(Tag /*tag*/, Like<Description> auto& it) {
    return std::tie(it.cards, it.refusals);
}
Description description_of(const Contents& contents);

auto members(Tag /*tag*/, Like<Notice> auto& it) {
    return std::tie(it.level, it.text);
}
auto members(Tag /*tag*/, Like<Findings::Value> auto& it) {
    return std::tie(it.key, it.figure);
}
auto members(Tag /*tag*/, Like<Event> auto& it) {
    return std::tie(it.type, it.frames, it.detail, it.worst_frame, it.worst, it.limit, it.unit,
                    it.area, it.scope);
}
auto members(Tag /*tag*/, Like<Check> auto& it) {
    return std::tie(it.id, it.title, it.outcome, it.limit, it.found);
}
auto members(Tag /*tag*/, Like<Graph> auto& it) {
    return std::tie(it.title, it.unit, it.bottom, it.top, it.low_limit, it.high_limit);
}

struct GraphPoint {
    Graph graph;
    double low = 0;
    double high = 0;
};
auto members(Tag /*tag*/, Like<GraphPoint> auto& it) {
    return std::tie(it.graph, it.low, it.high);
}

struct Reading {
    std::string name;
    std::string unit;
    double value = 0;
};
auto members(Tag /*tag*/, Like<Reading> auto& it) {
    return std::tie(it.name, it.unit, it.value);
}

/// Something that a call told the host.
using Remark = std::variant<Notice, Findings::Value, Event, Check, GraphPoint, Reading>;

/// What create() came to.
struct Creation {
    std::optional<Records> declared;
    std::uint32_t flags = 0;
    std::map<int, Records> wishes;
    /// An input that the host has yet to add.
    std::optional<Addition> addition;
    std::vector<Restarts::Run> restarts;
    bool can_leap = false;
};
auto members(Tag /*tag*/, Like<Creation> auto& it) {
    return std::tie(it.declared, it.flags, it.wishes, it.addition, it.restarts, it.can_leap);
}

struct Answer {
    std::uint64_t order = 0;
    bp_status status = BP_OK;
    std::string explanation;
    std::vector<Need> missing;
    std::optional<LentFrame> delivered;
    std::vector<Remark> remarks;
    std::chrono::nanoseconds spent{};
    std::int32_t rank = 0;
    Creation creation;
    Description description;
};
auto members(Tag /*tag*/, Like<Answer> auto& it) {
    return std::tie(it.order, it.status, it.explanation, it.missing, it.delivered, it.remarks,
                    it.spent, it.rank, it.creation, it.description);
}

struct BufferWanted {
    std::uint64_t ticket = 0;
    std::size_t size = 0;
};

/// It goes at once, so that a crash cannot lose it.
struct Logged {
    std::uint64_t order = 0;
    std::string text;
};
auto members(Tag /*tag*/, Like<Logged> auto& it) {
    return std::tie(it.order, it.text);
}

struct ToHost {
    std::variant<Answer, BufferWanted, Logged> news;
    /// The loans that end once the news has been read.
    std::vector<std::uint64_t> given_back;
};
auto members(Tag /*tag*/, Like<ToHost> auto& it) {
    return std::tie(it.news, it.given_back);
}

/// What a dying process writes, as plain bytes.
struct LastWords {
    enum class Trespass : std::int32_t { none, after_plane, before_plane, read_only, beyond };

    /// That of the thread at fault; 0 on one of the plugin's own.
    std::uint64_t order = 0;
    /// 0 for a call of exit().
    std::int32_t signal = 0;
    Trespass trespass = Trespass::none;
    std::int32_t plane = 0;
    std::uintptr_t address = 0;
    /// Offsets in the plugin's file, the innermost first; then zeros.
    std::array<std::uintptr_t, 8> calls{};
};

} // namespace bp::host::wire
