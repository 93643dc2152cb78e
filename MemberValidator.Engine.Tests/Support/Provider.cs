using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

namespace MemberValidator.Engine.Tests;

public enum Provider
{
    Sqlite,
    PostgreSql,
    SqlServer,
}

/// <summary>Runs a theory on SQLite and PostgreSQL, and on SQL Server too where there is one. Other values follow the provider.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class DatabasesAttribute(params object[] values) : DataAttribute
{
    public object[] Values { get; } = values;

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker) => new(
    [
        .. Enum.GetValues<Provider>()
            .Where(provider => provider != Provider.SqlServer || TestDatabase.SqlServer is not null)
            .Select(provider => new TheoryDataRow([provider, .. Values])),
    ]);

    public override bool SupportsDiscoveryEnumeration() => true;
}
