using System.Globalization;
using System.Resources;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>An error or a warning about a file, kept as a key and its values so that each reader gets their own language.</summary>
internal sealed record Notice(string Key, string[] Values)
{
    private static readonly ResourceManager Texts = new(typeof(ImportMessages));

    public static Notice Of(string key, params object[] values) => new(key, [.. values.Select(Show)]);

    public static string Size(long bytes) => bytes switch
    {
        _ when bytes % (1 << 30) == 0 => $"{bytes >> 30} GB",
        _ when bytes % (1 << 20) == 0 => $"{bytes >> 20} MB",
        _ => $"{Count(bytes)} bytes",
    };

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>In the current language, with the host's overrides.</summary>
    public string In(IEngineText text) => Fill(text.Format($"imports.{Key}", ("count", FirstNumber)));

    public override string ToString() => Fill(Texts.GetString($"imports.{Key}", CultureInfo.InvariantCulture) ?? Key);

    // A text with a singular and a plural form has its count first.
    private long? FirstNumber =>
        long.TryParse(Values.FirstOrDefault(), NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out var count) ? count : null;

    private string Fill(string template) => string.Format(CultureInfo.CurrentCulture, template, Values);

    private static string Show(object value) => Excerpt.Of(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", 200);
}
