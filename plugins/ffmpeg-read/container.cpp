#include "ffmpeg-read/container.hpp"

#include "base/sequence_files.hpp"
#include "ffmpeg-read/programs.hpp"
#include "ffmpeg-read/recognise.hpp"

namespace bp::reading {

std::unique_ptr<Container> open_container(const std::string& path, Use use,
                                          const Context& context) {
    if (base::names_sequence(path)) {
        refuse_choice_of_program(use, context);
        return open_sequence(path, context);
    }
    const auto file = std::make_shared<File>(path);
    const AVInputFormat& format = recognise(*file);
    if (is_one_of(format, {"dv"})) {
        refuse_choice_of_program(use, context);
        return open_raw_dv(file, use, context);
    }
    if (is_one_of(format, {"mpegts"}) && file->start_mending()) {
        context.note(
            "its packets have DVB parity, by which up to 8 wrong bytes of each are corrected");
    }
    return open_with_libav(file, format, use, context);
}

} // namespace bp::reading
