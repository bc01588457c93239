// The default sound device, through SDL.
#pragma once

#include "playback/sound_player.hpp"

namespace bp::desktop {

class SdlSpeaker : public playback::Speaker {
public:
    SdlSpeaker() = default;
    SdlSpeaker(const SdlSpeaker&) = delete;
    SdlSpeaker& operator=(const SdlSpeaker&) = delete;
    ~SdlSpeaker() override;

    bool start(int rate) override;
    void stop() override;
    void queue(std::span<const float> samples) override;
    [[nodiscard]] std::int64_t backlog() const override;
    /// SDL does not count what it has handed to the driver: between one buffer and two.
    [[nodiscard]] std::int64_t latency() const override { return device_samples_ * 3 / 2; }

    /// It has been asked to play, and could not.
    [[nodiscard]] bool is_missing() const { return rate_ != 0 && device_ == 0; }

private:
    std::uint32_t device_ = 0;
    int rate_ = 0;
    int device_samples_ = 0;
};

} // namespace bp::desktop
