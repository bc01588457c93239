#include "host/contained/inquest.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <csignal>
#include <sys/wait.h>

namespace bp::host {
namespace {

using Trespass = wire::LastWords::Trespass;

std::string signal_name(int signal) {
    const char* name = sigabbrev_np(signal);
    return name != nullptr ? std::string("SIG") + name : fmt::format("signal {}", signal);
}

std::string crash_of(const wire::LastWords& words) {
    const std::string name = signal_name(words.signal);
    switch (words.trespass) {
    case Trespass::after_plane:
        return fmt::format("it wrote outside the frame, past the end of plane {} ({})", words.plane,
                           name);
    case Trespass::before_plane:
        return fmt::format("it wrote outside the frame, before the start of plane {} ({})",
                           words.plane, name);
    case Trespass::read_only:
        return fmt::format("it wrote to an input, or to a frame that it had delivered ({})", name);
    case Trespass::beyond:
        return fmt::format("it reached far outside the frame ({})", name);
    default:
        break;
    }
    switch (words.signal) {
    case SIGSEGV:
    case SIGBUS:
        return fmt::format("it crashed with {}, a bad access to address {:#x}", name,
                           words.address);
    case SIGFPE:
        return "it crashed with SIGFPE, as on a division by zero";
    case SIGABRT:
        return "it crashed with SIGABRT, as on a failed assertion or an uncaught exception";
    default:
        return "it crashed with " + name;
    }
}

bool is_the_authors(const std::filesystem::path& source) {
    return !source.string().starts_with("?") && !source.string().starts_with("/usr/") &&
           source.parent_path().filename() != "backporch" && source.has_extension();
}

} // namespace

std::string Inquest::cause_of(const Death& death) {
    if (death.words && death.words->signal != 0) {
        const Calls& calls = death.words->calls;
        if (!lines_.contains(calls)) {
            lines_[calls] = source_line(calls);
        }
        return crash_of(*death.words) + (lines_[calls].empty() ? "" : ", in " + lines_[calls]);
    }
    if (WIFEXITED(death.status)) {
        return fmt::format("it ended its process, with exit status {}", WEXITSTATUS(death.status));
    }
    const int signal = WTERMSIG(death.status);
    return "its process was ended by " + signal_name(signal) +
           (signal == SIGKILL ? ", as the system does when memory runs out" : "");
}

std::string Inquest::source_line(const Calls& calls) const {
    std::vector<std::string> command{"addr2line", "--inlines", "-e", code_.readable_path()};
    for (const std::uintptr_t offset : calls) {
        command.push_back(fmt::format("{:#x}", offset));
    }
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
    const auto listing = attempt([&] {
        return run_program(command, [&] { return std::chrono::steady_clock::now() > deadline; });
    });
    if (!listing || !listing->has_succeeded) {
        return "";
    }
    for (const std::string& line : base::split(listing->text, '\n')) {
        const std::filesystem::path place = line.substr(0, line.rfind(" (discriminator"));
        if (is_the_authors(place) && !line.ends_with('?') && !line.starts_with("addr2line")) {
            return place.filename();
        }
    }
    return "";
}

} // namespace bp::host
