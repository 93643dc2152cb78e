using System.Text.Json;

namespace MemberValidator.Addresses;

internal static class AddressFaults
{
    private static readonly string[] Keys =
        [.. Enum.GetNames<AddressFault>().Select(name => $"address.{JsonNamingPolicy.SnakeCaseLower.ConvertName(name)}")];

    /// <summary>Such as <c>address.space_before_at</c>, whose text is the resource <c>errors.address.space_before_at</c>.</summary>
    public static string MessageKey(this AddressFault fault) => Keys[(int)fault];
}
