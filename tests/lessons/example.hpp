// A small lesson for tests to read, bend and break.
#pragma once

#include <string>

namespace bp::test {

inline constexpr const char* example_lesson = R"(title.en = Two systems
title.ru = Две системы
source = bars:standard=576i25,frames=5
step = composite-encode:system=pal
step = channel
step decoder = composite-decode:method=notch

[tile pal]
shows = viewer
title.en = PAL

[tile ntsc]
shows = viewer
with = source.standard=486i29.97, composite-encode.system=ntsc
title.en = NTSC

[tile wave]
shows = line:line=100
at = channel
follows = pal
title.en = One line

[control gain]
sets = channel.chroma-gain
range = 0 to 200 by 2.5
label.en = Chroma
label.ru = Цветность

[control signal]
sets = source.type
choices = 100/0/75/0 | smpte
names.en = EBU | SMPTE

[page]
title.en = First
layout = pal | ntsc / wave*0.8
controls = gain, signal
text.en = Gain is
    g = out / in.
text.ru = Усиление.

[page]
title.en = Second
layout = pal
controls = gain
set = channel.chroma-gain=50, frame=2
play = on
)";

inline std::string with_replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

} // namespace bp::test
