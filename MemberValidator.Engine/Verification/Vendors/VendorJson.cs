using System.Text.Json;

namespace MemberValidator.Verification.Vendors;

/// <summary>Reads a reply whose shape cannot be trusted: what is missing or of the wrong kind is empty.</summary>
internal static class VendorJson
{
    public static JsonElement Field(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var field) ? field : default;

    public static string Text(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!.Trim(),
        JsonValueKind.Number => value.GetRawText(),
        JsonValueKind.Array when value.GetArrayLength() > 0 => value[0].Text(),
        _ => "",
    };

    /// <summary>A short word of the vendor's, fit to store and log. Free text is dropped, since an error may echo the key.</summary>
    public static string Code(this JsonElement value, params ReadOnlySpan<string?> secrets)
    {
        var text = value.Text();
        foreach (var secret in secrets)
        {
            if (secret?.Trim() is { Length: > 3 } hidden && text.Contains(hidden, StringComparison.OrdinalIgnoreCase))
                return "?";
        }

        return text.Length <= 16 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') ? text : "?";
    }

    public static string? OrNull(this string text) => text.Length == 0 ? null : text;
}
