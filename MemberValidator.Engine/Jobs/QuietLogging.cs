using Microsoft.Extensions.Logging;

namespace MemberValidator.Jobs;

/// <summary>Marks work of the engine's own, whose entries in EF's log would drown a host's at the default levels.</summary>
internal static class QuietLogging
{
    private static readonly AsyncLocal<LogLevel> Loudest = new();

    /// <summary>Whether an entry of this level is to be logged at Debug instead.</summary>
    public static bool Covers(LogLevel level) => level > LogLevel.Debug && level <= Loudest.Value;

    /// <summary>Holds until the calling async method returns, for all that it awaits.</summary>
    public static void UpTo(LogLevel level) => Loudest.Value = level;
}
