#include "transport/text.hpp"

#include "base/unicode.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>

namespace bp::transport {
namespace {

using base::replacement_character;

class Converter {
public:
    explicit Converter(const std::string& charset)
        : handle_(iconv_open("WCHAR_T", charset.c_str())) {}
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() {
        if (is_open()) {
            iconv_close(handle_);
        }
    }

    /// Moves what it can from the front of the bytes to the text.
    void convert(Bytes& bytes, std::u32string& text) const {
        static_assert(sizeof(wchar_t) == sizeof(char32_t));
        if (!is_open()) {
            return;
        }
        const std::size_t start = text.size();
        text.resize(start + bytes.size());
        char* from = const_cast<char*>(reinterpret_cast<const char*>(bytes.data()));
        char* to = reinterpret_cast<char*>(text.data() + start);
        std::size_t left = bytes.size();
        std::size_t room = bytes.size() * sizeof(char32_t);
        iconv(handle_, &from, &left, &to, &room);
        text.resize(text.size() - (room / sizeof(char32_t)));
        bytes = bytes.last(left);
    }

private:
    [[nodiscard]] bool is_open() const { return std::bit_cast<std::intptr_t>(handle_) != -1; }

    iconv_t handle_;
};

/// `mend` reads what the character set has no meaning for, and returns the bytes that it took.
template <typename Mend>
std::u32string converted(const std::string& charset, Bytes bytes, const Mend& mend) {
    const Converter converter(charset);
    std::u32string text;
    for (converter.convert(bytes, text); !bytes.empty(); converter.convert(bytes, text)) {
        bytes = bytes.subspan(std::min<std::size_t>(mend(bytes, text), bytes.size()));
    }
    return text;
}

std::u32string converted(const std::string& charset, Bytes bytes, int unit = 1) {
    return converted(charset, bytes, [&](Bytes rest, std::u32string& text) {
        // The Asian sets have their control codes in two bytes.
        const bool is_control = rest.size() > 1 && rest[0] == 0xE0 && (rest[1] & 0xE0) == 0x80;
        text += is_control ? char32_t{rest[1]} : replacement_character;
        return is_control ? 2 : unit;
    });
}

/// Figure A.1: ISO 6937 with the euro sign. An accent comes before its letter.
std::u32string from_default_table(Bytes bytes) {
    return converted("ISO_6937", bytes, [](Bytes rest, std::u32string& text) {
        constexpr std::u32string_view accents = U"\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308"
                                                U"\u0308\u030A\u0327\u0332\u030B\u0328\u030C";
        const std::size_t accent = rest[0] - 0xC1U;
        if (accent < accents.size() && rest.size() > 1 && rest[1] >= 'A' && rest[1] <= 'z') {
            text += {char32_t{rest[1]}, accents[accent]};
            return 2;
        }
        const char32_t other = rest[0] < 0xA0 ? char32_t{rest[0]} : replacement_character;
        text += rest[0] == 0xA4 ? U'€' : other;
        return 1;
    });
}

std::u32string from_part_of_8859(int part, Bytes bytes) {
    return converted("ISO-8859-" + std::to_string(part), bytes);
}

/// Tables A.3 and A.4.
std::u32string characters_of(Bytes bytes) {
    const int selector = bytes[0];
    const Bytes rest = bytes.subspan(1);
    if (selector >= 0x20) {
        return from_default_table(bytes);
    }
    if (selector >= 0x01 && selector <= 0x0B) {
        return from_part_of_8859(selector + 4, rest);
    }
    switch (selector) {
    case 0x00:
        return from_default_table(rest);
    case 0x10:
        return rest.size() < 2 ? U"" : from_part_of_8859((rest[0] << 8) | rest[1], rest.subspan(2));
    case 0x11:
    case 0x14:
        // The second is the part of ISO 10646 that Big5 has, coded in the same way.
        return converted("UCS-2BE", rest, 2);
    case 0x12:
        return converted("EUC-KR", rest);
    case 0x13:
        return converted("GB2312", rest);
    case 0x15:
        return base::decoded({reinterpret_cast<const char*>(rest.data()), rest.size()});
    default:
        return {replacement_character};
    }
}

/// Tables A.1 and A.2, and the codes of Unicode that would rearrange the text around them.
std::string without_controls(std::u32string_view characters) {
    std::u32string text;
    for (char32_t each : characters) {
        each = each >= 0xE080 && each <= 0xE09F ? each - 0xE000 : each;
        if (each == 0x8A || each == '\n' || each == '\t' || each == 0x2028 || each == 0x2029) {
            each = ' ';
        }
        const bool is_control = each < 0x20 || (each >= 0x7F && each <= 0x9F) ||
                                (each >= 0x202A && each <= 0x202E) ||
                                (each >= 0x2066 && each <= 0x2069);
        if (!is_control) {
            text += each;
        }
    }
    return base::encoded(text);
}

} // namespace

std::string dvb_text(Bytes bytes) {
    return bytes.empty() ? "" : without_controls(characters_of(bytes));
}

std::string code_text(Bytes bytes) {
    return without_controls(std::u32string(bytes.begin(), bytes.end()));
}

} // namespace bp::transport
