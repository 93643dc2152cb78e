using System.Net;
using System.Net.Sockets;

namespace MemberValidator.OptIn;

internal static class Sources
{
    /// <summary>The address as a consent records it.</summary>
    public static string? Text(IPAddress? source) => source is null ? null : Plain(source).ToString();

    /// <summary>What the limits count by. One IPv6 subscriber has a whole /64 to pick addresses from.</summary>
    public static string Network(IPAddress? source) => source is null ? "unknown" : Plain(source) switch
    {
        { AddressFamily: AddressFamily.InterNetworkV6 } six => $"{new IPAddress([.. six.GetAddressBytes()[..8], .. new byte[8]])}/64",
        var four => four.ToString(),
    };

    private static IPAddress Plain(IPAddress source) => source.IsIPv4MappedToIPv6 ? source.MapToIPv4() : new(source.GetAddressBytes());
}
