using MemberValidator.Jobs;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

/// <summary>
/// Lowers two kinds of EF's entries to Debug: those of the engine's background work, and "an exception occurred in the database" for a
/// save that a rule refused. ConfigureWarnings would lower them for the host's own commands and real failures too.
/// </summary>
internal sealed class QuietLoggerFactory(ILoggerFactory hosts) : ILoggerFactory
{
    public ILogger CreateLogger(string categoryName) => new QuietLogger(hosts.CreateLogger(categoryName));

    public void AddProvider(ILoggerProvider provider) => hosts.AddProvider(provider);

    // The factory inside is the host's to dispose of.
    public void Dispose()
    {
    }

    private sealed class QuietLogger(ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        // EF remembers this answer for a while, so it must not depend on what is running now.
        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            var isRefusal = exception is RecordInvalidException && eventId == CoreEventId.SaveChangesFailed;
            var level = isRefusal || QuietLogging.Covers(logLevel) ? LogLevel.Debug : logLevel;
            if (inner.IsEnabled(level))
                inner.Log(level, eventId, state, exception, formatter);
        }
    }
}
