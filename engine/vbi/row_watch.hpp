// For a step that spoils data on the rows of a picture, and so must say if there is any.
#pragma once

#include <backporch/call.hpp>

#include <optional>

namespace bp::vbi {

class RowWatch {
public:
    /// It adds an input if the pictures can hold data.
    explicit RowWatch(const Setup& setup);

    void request(const Call& call, std::int64_t frame) const;
    /// `fate` ends the sentence "the data on its rows ...".
    void warn(const Call& call, std::int64_t frame, std::string_view fate) const;

private:
    std::optional<int> input_;
};

} // namespace bp::vbi
