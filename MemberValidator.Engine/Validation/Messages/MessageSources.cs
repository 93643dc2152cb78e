using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Localization;

namespace MemberValidator.Validation;

/// <summary>One place that texts come from. A host's sources win over the engine's, and its later ones over its earlier.</summary>
/// <param name="Find">A key's text in the current UI culture, or null.</param>
/// <param name="IsHosts">Whether a host added it.</param>
/// <param name="MayChange">Whether its texts can change while the app runs, as a localizer backed by a database does.</param>
internal sealed record MessageSource(Func<string, string?> Find, bool IsHosts, bool MayChange = false)
{
    public static MessageSource From(IStringLocalizer localizer, bool isHosts) => new(
        key => localizer[key] is { ResourceNotFound: false } found ? found.Value : null,
        isHosts,
        MayChange: localizer is not ResourceManagerStringLocalizer);
}

internal readonly record struct TextQuery(
    string Key, Type? Model = null, string? Property = null, string? MessageKey = null, PluralForm? Plural = null);

[Singleton]
internal sealed class MessageSources
{
    private const int MostRemembered = 20_000;

    private readonly MessageSource[] _engines;
    private readonly MessageSource[] _hosts;
    private readonly ConcurrentDictionary<(string Culture, TextQuery Query), string?>? _remembered;

    public MessageSources(IEnumerable<MessageSource> sources)
    {
        _engines = [.. sources.Where(source => !source.IsHosts)];
        _hosts = [.. sources.Where(source => source.IsHosts).Reverse()];
        _remembered = _hosts.Any(source => source.MayChange) ? null : new();
    }

    /// <summary>Whether a host's texts can change while the app runs.</summary>
    public bool MayChange => _remembered is null;

    /// <summary>The text of the first key that has one.</summary>
    public string? Find(IEnumerable<string> keys, PluralForm? plural = null) => First([_hosts, _engines], keys, plural);

    public string? FindInHost(IEnumerable<string> keys, PluralForm? plural) => First([_hosts], keys, plural);

    /// <summary>One error tries dozens of keys, and an import's report words the same error thousands of times.</summary>
    public string? Remember(TextQuery query, Func<string?> find)
    {
        if (_remembered is null) return find();
        var key = (CultureInfo.CurrentUICulture.Name, query);
        if (_remembered.TryGetValue(key, out var known)) return known;
        if (_remembered.Count >= MostRemembered) _remembered.Clear();
        return _remembered[key] = find();
    }

    // For each key, the host's sources are searched for every plural form before the engine's are. So a host's one plain text wins over
    // our singular and plural.
    private static string? First(MessageSource[][] sides, IEnumerable<string> keys, PluralForm? plural) => (
        from key in keys
        from side in sides
        from suffix in plural?.Suffixes ?? [""]
        from source in side
        select source.Find(key + suffix)).FirstOrDefault(text => text is not null);
}
