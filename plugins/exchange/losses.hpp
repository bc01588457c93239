// What a list or a project holds that the other has no place for.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace bp::exchange {

class Losses {
public:
    /// `where` names the event or the clip, and may be empty.
    void add(const std::string& what, const std::string& where = "");
    /// A sentence for each kind of loss, with its places.
    [[nodiscard]] std::vector<std::string> sentences() const;

private:
    std::map<std::string, std::vector<std::string>> places_;
};

} // namespace bp::exchange
