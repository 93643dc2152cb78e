// The benchmarks compile this file too, and unlike the tests they check for nulls.
#nullable disable

using System.Globalization;
using System.Net;
using System.Text;

namespace MemberValidator.Engine.Tests.Verification.StandIns;

/// <summary>
/// DNS replies in the format of RFC 1035. The faults are SERVFAIL, REFUSED, SILENT, CUT (the packet ends early), GARBAGE,
/// REFERRAL, BIG (only TCP gives the answer) and BROKEN (TCP does not either). ALIAS is a CNAME that the server does not follow.
/// </summary>
internal static class DnsWire
{
    private static readonly Dictionary<string, int> Types = new() { ["A"] = 1, ["NS"] = 2, ["CNAME"] = 5, ["MX"] = 15, ["AAAA"] = 28 };

    public static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    public static byte[] Reply(byte[] query, bool overTcp, Func<string, string[][]> zone, Action<string> asked)
    {
        var labels = new List<string>();
        var at = 12;
        for (; query[at] != 0; at += query[at] + 1)
            labels.Add(Encoding.ASCII.GetString(query, at + 1, query[at]));
        var name = string.Join('.', labels);
        var type = Types.Single(known => known.Value == query[at + 2]).Key;
        asked($"{type} {name}");

        var answers = new List<byte[]>();
        var lines = zone(name);
        while (lines?.FirstOrDefault(line => line[1] is "CNAME" or "ALIAS") is { } alias)
        {
            answers.Add(Record([alias[0], "CNAME", alias[2]]));
            lines = alias[1] == "CNAME" ? zone(alias[2]) : [];
        }

        bool Has(string fault) => lines?.Any(line => line[1] == fault) == true;
        byte[] Packet(int code, List<byte[]> records, bool truncated = false, byte[] authority = null) =>
        [
            query[0], query[1], (byte)(truncated ? 0x83 : 0x81), (byte)(0x80 | code), 0, 1, .. Short(records.Count),
            .. Short(authority is null ? 0 : 1), 0, 0, .. query[12..(at + 5)], .. records.SelectMany(record => record), .. authority ?? [],
        ];

        answers.AddRange(lines?.Where(line => line[1] == type).Select(Record) ?? []);
        return lines is null ? Packet(3, answers)
            : Has("SERVFAIL") ? Packet(2, [])
            : Has("REFUSED") ? Packet(5, [])
            : Has("SILENT") || (Has("BROKEN") && overTcp) ? null
            : Has("BROKEN") || (Has("BIG") && !overTcp) ? Packet(0, [], truncated: true)
            : Has("CUT") ? Packet(0, answers)[..^5]
            : Has("GARBAGE") ? [query[0], query[1], .. Enumerable.Repeat((byte)0x85, 30)]
            : Has("REFERRAL") ? Packet(0, [], authority: Record(["com", "NS", "ns.example.net"]))
            : Packet(0, answers);
    }

    private static byte[] Record(string[] line)
    {
        byte[] data = line[1] switch
        {
            "MX" => [.. Short(int.Parse(line[2], CultureInfo.InvariantCulture)), .. Name(line[3])],
            "CNAME" or "NS" => Name(line[2]),
            _ => IPAddress.Parse(line[2]).GetAddressBytes(),
        };
        return [.. Name(line[0]), .. Short(Types[line[1]]), 0, 1, 0, 0, .. Short(3600), .. Short(data.Length), .. data];
    }

    private static byte[] Name(string name) =>
    [
        .. name.Split('.', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(label => Encoding.ASCII.GetBytes($"{(char)label.Length}{label}")),
        0,
    ];
}
