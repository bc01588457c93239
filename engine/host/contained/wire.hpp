// Values as flat bytes, between two processes of one build.
#pragma once

#include "base/failure.hpp"

#include <concepts>
#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

namespace bp::host::wire {

/// A struct travels if `members(Tag, it)` ties its members together, or if it is plain bytes.
struct Tag {};
template <typename Given, typename Type>
concept Like = std::same_as<std::remove_const_t<Given>, Type>;
template <typename Value>
concept HasMembers = requires(Value& value) { members(Tag{}, value); };
template <typename Value>
concept Plain = std::is_trivially_copyable_v<Value> && !HasMembers<Value>;

class Writer {
public:
    std::string bytes;

    template <Plain Value> void put(const Value& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    template <HasMembers Value> void put(const Value& value) {
        std::apply([this](const auto&... each) { (put(each), ...); }, members(Tag{}, value));
    }
    void put(const std::string& text) {
        put(text.size());
        bytes += text;
    }
    template <typename First, typename Second> void put(const std::pair<First, Second>& pair) {
        put(pair.first);
        put(pair.second);
    }
    template <typename Value> void put(const std::optional<Value>& value) {
        put(value.has_value());
        if (value) {
            put(*value);
        }
    }
    template <typename... Values> void put(const std::variant<Values...>& value) {
        put(value.index());
        std::visit([this](const auto& held) { put(held); }, value);
    }
    template <typename Item> void put(const std::vector<Item>& items) { put_all(items); }
    template <typename Key, typename Item> void put(const std::map<Key, Item>& items) {
        put_all(items);
    }

private:
    void put_all(const auto& items) {
        put(items.size());
        for (const auto& item : items) {
            put(item);
        }
    }
};

/// A plugin may have trampled on the writer's memory, so it throws a Failure rather than trust it.
class Reader {
public:
    explicit Reader(std::string_view bytes) : rest_(bytes) {}

    template <typename Value> Value next() {
        Value value{};
        get(value);
        return value;
    }

private:
    template <Plain Value> void get(Value& value) {
        std::memcpy(static_cast<void*>(&value), take(sizeof value).data(), sizeof value);
    }
    template <HasMembers Value> void get(Value& value) {
        std::apply([this](auto&... each) { (get(each), ...); }, members(Tag{}, value));
    }
    void get(bool& flag) { flag = next<std::uint8_t>() != 0; }
    void get(std::string& text) { text = take(next<std::size_t>()); }
    template <typename First, typename Second> void get(std::pair<First, Second>& pair) {
        get(pair.first);
        get(pair.second);
    }
    template <typename Value> void get(std::optional<Value>& value) {
        if (next<bool>()) {
            value = next<Value>();
        }
    }
    template <typename... Values> void get(std::variant<Values...>& value) {
        const auto index = next<std::size_t>();
        require(index < sizeof...(Values));
        std::size_t each = 0;
        ((each++ == index ? void(value = next<Values>()) : void()), ...);
    }
    template <typename Item> void get(std::vector<Item>& items) {
        for (auto left = next<std::size_t>(); left > 0; --left) {
            items.push_back(next<Item>());
        }
    }
    template <typename Key, typename Item> void get(std::map<Key, Item>& items) {
        for (auto left = next<std::size_t>(); left > 0; --left) {
            items.insert(next<std::pair<Key, Item>>());
        }
    }

    std::string_view take(std::size_t size) {
        require(size <= rest_.size());
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return taken;
    }
    static void require(bool condition) {
        if (!condition) {
            throw Failure::failed("its process sent a garbled message");
        }
    }

    std::string_view rest_;
};

/// With its length in front.
template <typename Message> std::string packed(const Message& message) {
    Writer writer;
    writer.put(std::size_t{0});
    writer.put(message);
    const std::size_t length = writer.bytes.size() - sizeof length;
    std::memcpy(writer.bytes.data(), &length, sizeof length);
    return std::move(writer.bytes);
}

/// Takes the first message from the bytes, if all of it is there.
template <typename Message> std::optional<Message> unpacked(std::string& bytes) {
    constexpr std::size_t head = sizeof(std::size_t);
    if (bytes.size() < head) {
        return std::nullopt;
    }
    const auto length = Reader(bytes).next<std::size_t>();
    if (bytes.size() - head < length) {
        return std::nullopt;
    }
    auto message = Reader(std::string_view(bytes).substr(head, length)).next<Message>();
    bytes.erase(0, head + length);
    return message;
}

} // namespace bp::host::wire
