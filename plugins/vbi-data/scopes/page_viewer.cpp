// The `teletext` scope: a page as a receiver has it at this frame.
#include "base/text.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/readers/slicing.hpp"
#include "vbi-data/scopes/screen_painter.hpp"
#include "vbi-data/teletext/characters.hpp"
#include "vbi-data/teletext/receiver.hpp"

#include <fmt/core.h>

namespace bp::vbi {
namespace {

using teletext::Page;
using teletext::PageNumber;

constexpr Parameter page_parameter{.id = "page",
                                   .type = Type::text,
                                   .label = "Page",
                                   .fallback = "auto",
                                   .help =
                                       "From 100 to 899. Auto is the lowest that has come lately."};
constexpr Parameter reveal_parameter{.id = "reveal",
                                     .type = Type::on_off,
                                     .label = "Reveal",
                                     .fallback = "off",
                                     .help = "Shows concealed text."};

/// A large service takes half a minute to send all its pages.
constexpr std::array searches_in_seconds{2, 10, 40};
constexpr std::int64_t frames_to_look_ahead = 50;

constexpr lettering::Box page_area{40, 12, 1000, 750};
constexpr int footer_height = 48;
constexpr PictureFormat page_format{.width = page_area.width + (2 * page_area.left),
                                    .height = page_area.top + page_area.height + footer_height,
                                    .depth = 8,
                                    .chroma_shift_x = 0,
                                    .matrix = Matrix::rgb,
                                    .transfer = Transfer::srgb,
                                    .range = Range::full,
                                    .aspect = {4, 3}};

/// For the line below the page.
using Remarks = std::vector<std::string>;

struct Reception {
    bool has_teletext = false;
    std::map<PageNumber, Page> pages;
};

std::string list_of(const Reception& reception) {
    constexpr std::size_t most_listed = 10;
    std::vector<std::string> numbers;
    for (const auto& [number, page] : reception.pages) {
        if (numbers.size() < most_listed) {
            numbers.push_back(number.to_string());
        }
    }
    const std::size_t rest = reception.pages.size() - numbers.size();
    return "Pages " + base::join(numbers, " ") +
           (rest > 0 ? fmt::format(" and {} more", rest) : "");
}

Screen message_screen(std::string_view message) {
    constexpr char double_height = 0x0D;
    Page page;
    page.text.at(teletext::rows / 2) =
        double_height +
        std::string(((teletext::columns - message.size()) / 2) - 1, ' ').append(message);
    return screen_of(page);
}

class PageViewer final : public Node {
public:
    explicit PageViewer(Setup& setup)
        : slices_(setup), wanted_(teletext::typed_page(setup, page_parameter)) {
        setup.output.set_format(page_format);
    }

    void request(const Call& call) const override { slices_.request(call); }

    [[nodiscard]] Frame render(const Call& call) const override {
        Reception reception;
        for (const int seconds : searches_in_seconds) {
            reception = receive(call, slices_.recent(call, seconds), true);
            if (chosen(reception) != nullptr || !reception.has_teletext) {
                break;
            }
        }
        Remarks remarks;
        const Page* const come = chosen(reception);
        if (reception.has_teletext &&
            (come == nullptr ||
             (!wanted_ && come->is_over_picture() && call.frame_number() < frames_to_look_ahead))) {
            // So that the first frames have something to show.
            const Span ahead{call.frame_number() - frames_to_look_ahead,
                             call.frame_number() + frames_to_look_ahead};
            reception.pages.merge(receive(call, ahead, false).pages);
            if (chosen(reception) != come) {
                remarks.emplace_back("Shown before it has arrived");
            }
        }
        return draw(call, reception, remarks);
    }

private:
    /// With the last, or else the first, that came of each page.
    [[nodiscard]] Reception receive(const Call& call, Span frames, bool keeps_last) const {
        Reception reception{.has_teletext = slices_.has_packets_of(call, Service::teletext)};
        teletext::Receiver receiver(teletext::typed_region(call));
        slices_.for_each(call, frames, [&](const Reading& reading) {
            if (reading.service != Service::teletext) {
                return;
            }
            reception.has_teletext = true;
            for (Page& page : receiver.take(reading.bytes)) {
                const PageNumber number = page.header.number;
                if ((number.decimal() || number == wanted_) &&
                    (keeps_last || !reception.pages.contains(number))) {
                    reception.pages[number] = std::move(page);
                }
            }
        });
        // Some senders never close a page, when it is their only one.
        for (Page& page : keeps_last ? std::vector<Page>{} : receiver.open_pages()) {
            reception.pages.try_emplace(page.header.number, std::move(page));
        }
        return reception;
    }

    [[nodiscard]] const Page* chosen(const Reception& reception) const {
        const auto found = wanted_ ? reception.pages.find(*wanted_) : reception.pages.begin();
        return found == reception.pages.end() ? nullptr : &found->second;
    }

    [[nodiscard]] Screen screen_for(const Call& call, const Page& page, Remarks& remarks) const {
        const bool is_flashed_off = call.frame_number() % 25 >= 18;
        Page shown = page;
        shown.header.control &= ~teletext::control::hide_page;
        Screen screen = screen_of(shown, {call.is_on(reveal_parameter), is_flashed_off});
        const std::string number = "P" + page.header.number.to_string();
        for (int column = 0; column < std::ssize(number); ++column) {
            screen.at(column + 1, 0) = {.character = static_cast<char32_t>(number[column]),
                                        .is_shown = true};
        }
        if (page.header.subcode != 0) {
            remarks.emplace_back(fmt::format("Subpage {:X}", page.header.subcode));
        }
        if (!teletext::CharacterSet::is_known(page.sets.first)) {
            remarks.emplace_back("Its character set is unknown, and shown as English");
        }
        return screen;
    }

    [[nodiscard]] Frame draw(const Call& call, const Reception& reception, Remarks remarks) const {
        const Page* page = chosen(reception);
        const std::string missing = wanted_
                                        ? fmt::format("Page {} has not come", wanted_->to_string())
                                        : "No page has come";
        const Screen screen =
            page != nullptr ? screen_for(call, *page, remarks)
                            : message_screen(reception.has_teletext ? missing : "No teletext");
        NewFrame result = call.new_frame(page_format.shapes());
        for (int plane = 0; plane < 3; ++plane) {
            const Plane<std::uint8_t> samples = result.write<std::uint8_t>(plane);
            std::fill_n(samples.data, samples.stride * samples.height, 0);
        }
        const lettering::Canvas canvas(result, page_format, lettering::Edges::sharp);
        painter_.paint(screen, canvas);
        if (!reception.pages.empty()) {
            remarks.emplace_back(list_of(reception));
        }
        canvas.write(footer_face_, footer_face_.fitted(base::join(remarks, " · "), page_area.width),
                     page_area.left, page_format.height - (footer_height / 4), {0.6, 0.63, 0.67});
        result.remove_side(BP_RECORD_AFD);
        return result;
    }

    Slices slices_;
    std::optional<PageNumber> wanted_;
    ScreenPainter painter_{page_area, teletext::columns, teletext::rows};
    lettering::Typeface footer_face_{lettering::Font::medium, 30};
};

} // namespace

PluginPtr teletext_scope() {
    return define<PageViewer>(
        {.id = "teletext",
         .kind = BP_KIND_SCOPE,
         .title = "Teletext",
         .summary = "Shows a page of teletext as a receiver has it.",
         .parameters = {page_parameter, reveal_parameter, teletext::region_parameter}});
}

} // namespace bp::vbi
