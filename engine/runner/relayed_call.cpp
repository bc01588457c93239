#include "runner/relayed_call.hpp"

#include "runner/last_words.hpp"

namespace bp::runner {
namespace {

RelayedCall& relay_of(bp_call* call) {
    return static_cast<RelayedCall&>(host::Call::of(call));
}

void remark(bp_call* call, wire::Remark what) {
    // A plugin may well publish or warn from the turns of a parallel loop.
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    relay_of(call).answer.remarks.push_back(std::move(what));
}

void relay_reports(bp_host& table) {
    using Value = host::Findings::Value;
    table.report_number = [](bp_call* call, const char* key, double value) {
        remark(call, Value{key, value});
    };
    table.report_text = [](bp_call* call, const char* key, const char* value) {
        remark(call, Value{key, std::string(value)});
    };
    table.report_numbers = [](bp_call* call, const char* key, const double* values,
                              std::size_t count) {
        remark(call, Value{key, std::vector(values, values + count)});
    };
    table.report_event = [](bp_call* call, const bp_event* event) {
        remark(call, Event::from(*event));
    };
    table.report_check = [](bp_call* call, const bp_check* check) {
        remark(call, Check::from(*check));
    };
    table.report_point = [](bp_call* call, const bp_graph* graph, double low, double high) {
        remark(call, wire::GraphPoint{Graph::from(*graph), low, high});
    };
}

bp_host relaying_table() {
    bp_host table = host::host_table();
    relay_reports(table);
    table.notice = [](bp_call* call, std::int32_t level, const char* text) {
        remark(call, host::Notice{static_cast<host::Notice::Level>(level), text});
    };
    table.publish = [](bp_call* call, const char* name, const char* unit, double value) {
        remark(call, wire::Reading{name, unit == nullptr ? "" : unit, value});
    };
    table.log = [](bp_call* call, const char* text) {
        relay_of(call).line.send(wire::Logged{relay_of(call).answer.order, text});
    };
    table.new_frame = [](bp_call* call, const bp_plane_shape* planes, std::int32_t count) {
        return relay_of(call).loans.new_frame(
            {planes, static_cast<std::size_t>(std::max(count, 0))});
    };
    table.worker_count = [](const bp_call* call) {
        return static_cast<std::int32_t>(
            static_cast<const RelayedCall*>(call)->surroundings.workers.count());
    };
    table.parallel_for = [](bp_call* call, std::int32_t count, void (*body)(void*, std::int32_t),
                            void* context) {
        relay_of(call).surroundings.workers.parallel_for(count, [=](int index) {
            const Responsibility responsibility(relay_of(call).answer.order);
            body(context, index);
        });
    };
    return table;
}

} // namespace

RelayedCall::RelayedCall(const host::Surroundings& around, const host::Task& what,
                         std::uint64_t order, Line& to_host, Loans& of_frames)
    : Call(around, what), line(to_host), loans(of_frames), answer{.order = order} {
    static const bp_host table = relaying_table();
    host = &table;
}

void RelayedCall::conclude(bp_status status) {
    try {
        if (delivered) {
            answer.delivered = loans.seal(*delivered.handle());
        }
    } catch (const Failure& failure) {
        fault(failure);
    }
    answer.status = status;
    answer.missing = missing;
    if (const std::optional<Failure> failure = failure_of(status)) {
        answer.status = bp::host::status_for(*failure);
        answer.explanation = failure->what();
    }
}

} // namespace bp::runner
