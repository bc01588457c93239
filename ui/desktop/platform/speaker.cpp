#include "desktop/platform/speaker.hpp"

#include <SDL.h>

#include <fcntl.h>
#include <unistd.h>

namespace bp::desktop {
namespace {

constexpr int pair_bytes = 2 * sizeof(float);

/// Without a sound card, ALSA prints a page of complaints.
class QuietErrors {
public:
    QuietErrors() : saved_(dup(STDERR_FILENO)) {
        const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    QuietErrors(const QuietErrors&) = delete;
    QuietErrors& operator=(const QuietErrors&) = delete;
    ~QuietErrors() {
        dup2(saved_, STDERR_FILENO);
        close(saved_);
    }

private:
    int saved_;
};

} // namespace

SdlSpeaker::~SdlSpeaker() {
    if (device_ != 0) {
        SDL_CloseAudioDevice(device_);
    }
}

bool SdlSpeaker::start(int rate) {
    if (std::exchange(rate_, rate) != rate) {
        if (device_ != 0) {
            SDL_CloseAudioDevice(std::exchange(device_, 0));
        }
        const QuietErrors quiet;
        const SDL_AudioSpec wanted{
            .freq = rate, .format = AUDIO_F32SYS, .channels = 2, .samples = 512};
        SDL_AudioSpec got{};
        if (SDL_InitSubSystem(SDL_INIT_AUDIO) == 0) {
            device_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, &got, 0);
        }
        device_samples_ = got.samples;
    }
    if (device_ != 0) {
        SDL_ClearQueuedAudio(device_);
        SDL_PauseAudioDevice(device_, 0);
    }
    return device_ != 0;
}

void SdlSpeaker::stop() {
    SDL_PauseAudioDevice(device_, 1);
    SDL_ClearQueuedAudio(device_);
}

void SdlSpeaker::queue(std::span<const float> samples) {
    SDL_QueueAudio(device_, samples.data(), static_cast<Uint32>(samples.size_bytes()));
}

std::int64_t SdlSpeaker::backlog() const {
    return SDL_GetQueuedAudioSize(device_) / pair_bytes;
}

} // namespace bp::desktop
