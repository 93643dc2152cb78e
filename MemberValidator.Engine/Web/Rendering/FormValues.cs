using System.Globalization;
using System.Text.Json;

namespace MemberValidator.Web;

/// <summary>Reads the values of forms and query strings. What cannot be read is null.</summary>
internal static class FormValues
{
    public static long? Id(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;

    public static T? Choice<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => value!.Value.Code() == text);

    /// <summary>The value as forms, classes and the keys of texts spell it: <c>spam_trap</c>.</summary>
    public static string Code(this Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string Plain(this long number) => number.ToString(CultureInfo.InvariantCulture);
}
