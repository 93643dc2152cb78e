using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace MemberValidator.Models;

/// <summary>SQLite and SQL Server forget that a time is UTC, and PostgreSQL takes no other kind.</summary>
internal sealed class UtcConverter() : ValueConverter<DateTime, DateTime>(
    time => time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : DateTime.SpecifyKind(time, DateTimeKind.Utc),
    stored => DateTime.SpecifyKind(stored, DateTimeKind.Utc));
