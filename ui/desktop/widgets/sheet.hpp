// Pixels painted on the processor and copied to the screen, for what has too many parts to be drawn
// as triangles. Places are those of the screen.
#pragma once

#include "desktop/gpu/scene.hpp"

namespace bp::desktop {

class Sheet {
public:
    void start(const Box& box, std::uint32_t rgb);
    [[nodiscard]] const Box& box() const { return box_; }

    void fill(const Box& area, std::uint32_t rgb);
    /// A painted frame with its corner at `left`, `top`, as far as it lies in `clip`.
    void copy(const Frame& image, int left, int top, const Box& clip);
    /// Peaks as the overview gives them, a column each, about the middle of the area.
    void outline(const Box& area, const std::vector<int>& peaks, std::uint32_t rgb);

    void show_in(Scene& scene) const;

private:
    [[nodiscard]] std::uint32_t* at(int x, int y);

    Box box_;
    std::vector<std::uint32_t> pixels_;
};

} // namespace bp::desktop
