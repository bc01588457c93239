// The `dct-basis` scope: the 64 patterns, which of them are kept, and how much each is used.
#include "dct/look.hpp"
#include "dct/plugins.hpp"

namespace bp::dct {
namespace {

constexpr int basis_width = 1080;
constexpr int basis_height = 1200;
constexpr int basis_dot = 13;
constexpr int tile = side * basis_dot;
constexpr int across = 124;
constexpr int down = 132;
constexpr int first_left = 76;
constexpr int first_top = 146;

Box box_of(int place) {
    return {first_left + (across * (place % side)), first_top + (down * (place / side)), tile,
            tile};
}

/// All have the same contrast, and the mean is light.
void draw_pattern(const Sheet& sheet, int place, bool is_kept) {
    Block coefficients{};
    coefficients[place] = 1;
    const Block samples = kernels().inverse(coefficients);
    const float peak = std::ranges::max(samples);
    const Box box = box_of(place);
    for (int index = 0; index < block_size; ++index) {
        const std::uint32_t grey = mixed(0x101010, 0xF4F4F4, 0.5 + (0.5 * samples[index] / peak));
        sheet.fill({box.left + (basis_dot * (index % side)), box.top + (basis_dot * (index / side)),
                    basis_dot, basis_dot},
                   is_kept ? grey : mixed(0x0B0D12, grey, 0.17));
    }
}

void draw_use(const Sheet& sheet, int place, double share) {
    const Box box = box_of(place);
    Box bar{box.left, box.bottom() + 4, tile, 11};
    sheet.fill(bar, 0x2A2E35);
    bar.width = static_cast<int>(std::ceil(share * tile));
    sheet.fill(bar, green);
}

class BasisScope final : public Node {
public:
    explicit BasisScope(Setup& setup) : stream_(setup.input()), format_(stream_.picture()) {
        setup.output.set_format(sheet_format_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Coder coder(call, format_);
        const Settings& settings = coder.settings();
        const Tally tally = coder.run();
        const Sheet sheet(call, sheet_format_);
        for (int turn = 0; turn < block_size; ++turn) {
            const int place = settings.scan[turn];
            draw_pattern(sheet, place, turn < settings.keep);
            if (turn < settings.keep) {
                draw_use(sheet, place,
                         static_cast<double>(tally.uses[place]) /
                             static_cast<double>(tally.blocks));
            }
        }
        for (int frequency = 0; frequency < side; ++frequency) {
            const Box box = box_of(frequency * (side + 1));
            for (const Point at : {point_at(box.left + (tile / 2), first_top - 32),
                                   point_at(first_left - 36, box.top + (tile / 2))}) {
                sheet.write(small_, std::to_string(frequency), at, Align::centre, Sheet::faint_ink);
            }
        }
        sheet.write(large_, fmt::format("{} / {}", settings.keep, block_size), {first_left, 42},
                    Align::left, Sheet::ink);
        sheet.write(large_, totals_text(tally, stream_, call.frame_number()),
                    point_at(box_of(side - 1).right(), 42), Align::right, green);
        return sheet.frame();
    }

private:
    Stream stream_;
    PictureFormat format_;
    PictureFormat sheet_format_ = Sheet::format_of(basis_width, basis_height);
    Typeface large_{Font::semibold, 52};
    Typeface small_{Font::medium, 42};
};

} // namespace

PluginPtr basis_scope() {
    return define<BasisScope>({.id = "dct-basis",
                               .kind = BP_KIND_SCOPE,
                               .title = "DCT basis",
                               .summary = "The 64 patterns of the DCT: those that are kept, and "
                                          "the share of the picture's blocks that use each.",
                               .parameters = coding_parameters()});
}

} // namespace bp::dct
