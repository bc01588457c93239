#include "vbi/row_watch.hpp"

#include "vbi/carrier.hpp"
#include "vbi/converting.hpp"

#include <fmt/core.h>

namespace bp::vbi {

RowWatch::RowWatch(const Setup& setup) {
    const Stream pictures = setup.input();
    if (has_analogue_lines(pictures) && !pictures.picture().is_rgb()) {
        input_ = setup.add_input(lift_step_id);
    }
}

void RowWatch::request(const Call& call, std::int64_t frame) const {
    if (input_) {
        call.need_frame(*input_, frame);
    }
}

void RowWatch::warn(const Call& call, std::int64_t frame, std::string_view fate) const {
    if (!input_) {
        return;
    }
    const Frame lifted = call.fetch_frame(*input_, frame);
    if (const auto services = lifted.side_bytes(on_rows_record)) {
        call.warn(fmt::format("the data on its rows ({}) {}", *services, fate));
    }
}

} // namespace bp::vbi
