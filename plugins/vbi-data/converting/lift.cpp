// The `vbi-lift` step, which keeps data out of the pictures that `convert` scales.
#include "base/text.hpp"
#include "sdi/stream_facts.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/readers/slicing.hpp"
#include "vbi-data/wide_screen/meanings.hpp"
#include "vbi/carrier.hpp"
#include "vbi/converting.hpp"

#include <set>

namespace bp::vbi {
namespace {

bool is_whole_wss(const Reading& reading) {
    return reading.service == Service::wss && !reading.is_faulty;
}

class LiftStep final : public Node {
public:
    explicit LiftStep(const Setup& setup) : format_(setup.input().picture()), slices_(setup) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        const std::vector<Reading> readings = slices_.lines_at(call, call.frame_number());
        const std::optional<wss::Bits> bits = signalling_in(call, readings);
        const std::set<int> rows = rows_with_data(readings);
        NewFrame result = rows.empty() ? NewFrame::derived_from(picture) : call.copy_of(picture);
        for (const int row : rows) {
            int clean = row;
            while (rows.contains(clean)) {
                clean += 2;
            }
            copy_row(result, clean, row);
        }
        if (bits) {
            result.set_side(WideScreen{*bits});
        }
        if (const std::string services = services_on_rows(readings); !services.empty()) {
            result.set_side_bytes(on_rows_record, services, BP_SIDE_OF_SAMPLES);
        } else {
            result.remove_side(on_rows_record);
        }
        sdi::keep_damage_of(picture, result);
        return result;
    }

private:
    /// As in a receiver, a line that cannot be read does not make the picture jump.
    [[nodiscard]] std::optional<wss::Bits> signalling_in(const Call& call,
                                                         std::vector<Reading> readings) const {
        constexpr int most_frames_held = 4;
        const auto is_spoilt = [](const Reading& reading) {
            return reading.service == Service::wss ||
                   (reading.line == wss::line && reading.service == Service::unknown);
        };
        for (int back = 1;; ++back) {
            if (const auto found = std::ranges::find_if(readings, is_whole_wss);
                found != readings.end()) {
                return wss::bits_in(*found);
            }
            if (back > most_frames_held || back > call.frame_number() ||
                std::ranges::none_of(readings, is_spoilt)) {
                return std::nullopt;
            }
            readings = slices_.lines_at(call, call.frame_number() - back);
        }
    }

    [[nodiscard]] bool is_data_on_a_row(const Reading& reading) const {
        // With 486 rows, a line that travels beside the picture is on its row as well.
        const bool is_on_row = reading.is_from_row || format_.height == 486;
        // The run-in of these two is proof enough.
        const bool is_data = !reading.is_faulty || reading.service == Service::wss ||
                             reading.service == Service::captions;
        return row_of_line(format_.height, reading.line) && is_on_row && is_data &&
               reading.service != Service::none;
    }

    [[nodiscard]] std::string services_on_rows(const std::vector<Reading>& readings) const {
        std::set<std::string> titles;
        for (const Reading& reading : readings) {
            if (is_data_on_a_row(reading) && reading.service != Service::unknown) {
                titles.emplace(title_of(reading.service));
            }
        }
        return base::join({titles.begin(), titles.end()}, ", ");
    }

    [[nodiscard]] std::set<int> rows_with_data(const std::vector<Reading>& readings) const {
        const analogue::Scanning& scanning = slices_.scanning();
        std::set<int> rows;
        for (const Reading& reading : readings) {
            if (is_data_on_a_row(reading) && scanning.row_of(reading.line)) {
                rows.insert(*row_of_line(format_.height, reading.line));
            }
        }
        return rows;
    }

    void copy_row(const NewFrame& frame, int from, int to) const {
        // Chroma that two rows share is still the picture's.
        for (int index = 0; index < (format_.chroma_shift_y == 0 ? 3 : 1); ++index) {
            with_sample_type(format_, [&]<typename Sample>(Sample) {
                const Plane<Sample> plane = frame.write<Sample>(index);
                std::ranges::copy(plane.row(from), plane.row(to).begin());
            });
        }
    }

    PictureFormat format_;
    Slices slices_;
};

} // namespace

PluginPtr lift_step() {
    return define<LiftStep>({.id = lift_step_id,
                             .title = "Lift data off the picture",
                             .summary = "Reads the WSS for convert, and covers the rows that hold "
                                        "data with the picture below them.",
                             .flags = BP_AUXILIARY});
}

} // namespace bp::vbi
