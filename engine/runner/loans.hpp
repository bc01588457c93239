// The host's buffers in this process. Only the planes of a new frame can be written, so a stray
// write is a crash at the line that made it.
#pragma once

#include "runner/line.hpp"

#include <future>

namespace bp::runner {

/// Safe on any thread.
class Loans {
public:
    /// `filling` is what every byte of a new frame starts as.
    Loans(Line& line, std::optional<std::int64_t> filling) : line_(line), filling_(filling) {}

    /// Throws a Failure.
    [[nodiscard]] std::map<host::Need, Frame> borrow(const wire::LentFrames& frames);
    /// Waits for the host. Null if the shapes are impossible or there is no memory.
    [[nodiscard]] bp_frame* new_frame(std::span<const PlaneShape> shapes);
    void take(const wire::Grant& grant);
    /// For its delivery. Throws a Failure if it was written outside its planes.
    [[nodiscard]] wire::LentFrame seal(const bp_frame& frame);

    /// Notes what lies at the address of a crash.
    void explain(wire::LastWords& words);

private:
    struct Mapping {
        host::SharedMemory::Piece piece;
        int loans = 0;
        /// While they can be written.
        std::vector<wire::PlacedPlane> open_planes;
    };
    /// A buffer's offset, and whether the mapping is for new frames or for inputs.
    using View = std::pair<std::int64_t, bool>;
    /// What a frame's buffer points to here.
    struct Borrowed : host::SharedMemory::Piece {
        wire::Loan loan;
        View view;
    };

    host::Buffer buffer_of(const wire::Loan& loan, bool is_for_writing);
    void end_loan(const Borrowed& borrowed);
    [[nodiscard]] bool closes_each_frame() const;
    void open(Mapping& mapping, const std::vector<wire::PlacedPlane>& planes);
    static void close(Mapping& mapping);
    void unmap_idle();

    Line& line_;
    std::optional<std::int64_t> filling_;
    std::timed_mutex mutex_;
    /// They are kept, as mapping a buffer costs more than filtering it may.
    std::map<View, Mapping> mappings_;
    std::map<std::uint64_t, std::promise<wire::Loan>> wanted_;
    std::uint64_t last_ticket_ = 0;
};

} // namespace bp::runner
