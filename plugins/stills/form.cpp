#include "stills/form.hpp"

#include "base/text.hpp"

#include <backporch/error.hpp>

#include <fmt/core.h>

namespace bp::stills {
namespace {

constexpr std::array types{FileType::yuv, FileType::img, FileType::dat};

std::vector<Form> forms_of(std::optional<FileType> type, const sdi::Raster* raster) {
    std::vector<Form> forms;
    for (const FileType each_type : types) {
        for (const sdi::Raster* each_raster : still_rasters()) {
            if ((!type || type == each_type) && (raster == nullptr || raster == each_raster)) {
                forms.push_back({each_type, each_raster});
            }
        }
    }
    return forms;
}

std::string why_no_form_fits(std::int64_t size, const std::vector<Form>& forms) {
    std::vector<std::string> sizes;
    sizes.reserve(forms.size());
    for (const Form& form : forms) {
        sizes.push_back(fmt::format("{} ({})", form.bytes(), form.name()));
    }
    std::string why =
        fmt::format("it has {} bytes, but a still has {}, and several have a multiple", size,
                    base::join(sizes, " or "));
    if (const std::optional<Form> other = form_of_size(size)) {
        why += fmt::format("; its size is that of a {}, which --from still:type={} reads",
                           other->name(), extension_of(other->type).substr(1));
    }
    return why;
}

} // namespace

std::int64_t Form::bytes() const {
    if (type == FileType::dat) {
        return dat_header_bytes + (2 * raster->frame_words());
    }
    return std::int64_t{line_bytes} * (type == FileType::yuv ? raster->rows() : raster->lines());
}

int Form::line_at(int index) const {
    if (type == FileType::yuv) {
        return raster->line_of(index);
    }
    // The file starts with the field sync, which in 525 lines is on line 4.
    const int lines_before = raster->lines() == 525 ? 3 : 0;
    return ((index + lines_before) % raster->lines()) + 1;
}

std::string Form::name() const {
    return fmt::format("{} of {} lines", extension_of(type), raster->lines());
}

std::array<const sdi::Raster*, 2> still_rasters() {
    return {&sdi::raster_named("576i25"), &sdi::raster_named("486i29.97")};
}

std::string extension_of(FileType type) {
    return std::array{".yuv", ".img", ".dat"}.at(static_cast<std::size_t>(type));
}

std::optional<FileType> type_of_name(std::string_view path) {
    for (const FileType type : types) {
        if (base::lower_case(path).ends_with(extension_of(type))) {
            return type;
        }
    }
    return std::nullopt;
}

std::optional<Form> form_of_size(std::int64_t size) {
    const std::vector<Form> forms = forms_of(std::nullopt, nullptr);
    const auto found = std::ranges::find(forms, size, &Form::bytes);
    return found == forms.end() ? std::nullopt : std::optional(*found);
}

Form form_of_file(std::int64_t size, std::optional<FileType> type, const sdi::Raster* raster) {
    const std::vector<Form> forms = forms_of(type, raster);
    std::vector<Form> fitting = forms;
    std::erase_if(fitting, [=](const Form& form) { return size <= 0 || size % form.bytes() != 0; });
    if (fitting.empty()) {
        throw Refusal(why_no_form_fits(size, forms));
    }
    if (fitting.size() > 1) {
        throw Refusal(
            fmt::format("its {} bytes are {} stills as a {}, or {} as a {}; choose as with --from "
                        "still:type={},standard={}",
                        size, size / fitting[0].bytes(), fitting[0].name(),
                        size / fitting[1].bytes(), fitting[1].name(),
                        extension_of(fitting[0].type).substr(1), fitting[0].raster->lines()));
    }
    return fitting[0];
}

} // namespace bp::stills
