namespace OverridesSample;

/// <summary>The app's own settings, under <c>Gazette</c>.</summary>
public sealed class GazetteOptions
{
    /// <summary>The company's domains, whose addresses are not worth a paid check.</summary>
    public HashSet<string> OwnDomains { get; } = new(StringComparer.OrdinalIgnoreCase);

    public HashSet<string> ThrowawayDomains { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The bearer key of each member of staff, by name.</summary>
    public Dictionary<string, string> StaffKeys { get; } = [];
}
