namespace MemberValidator.OptIn;

/// <summary>How often one mailbox may be mailed. It is applied when a mail is queued, and again as it leaves.</summary>
internal static class MailboxPace
{
    public static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>The first moment, from now on, for a mail that follows those at the given times.</summary>
    public static DateTime NextTurn(this OptInOptions limits, IEnumerable<DateTime> earlier, DateTime now)
    {
        var newestFirst = earlier.OrderDescending().ToList();
        var afterInterval = newestFirst.Take(1).Select(at => at + limits.MailInterval);
        var underDailyCap = newestFirst.Skip(limits.MailsPerDay - 1).Take(1).Select(at => at + Day);
        return afterInterval.Concat(underDailyCap).Append(now).Max();
    }
}
