using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace MemberValidator.Engine.Tests.Hosts.SqlServer;

internal static class TransactSql
{
    /// <summary>Reads the text with SQL Server 2019's grammar, and fails the test on any error.</summary>
    public static List<TSqlStatement> Parse(string sql)
    {
        var script = (TSqlScript)new TSql150Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.True(errors.Count == 0, $"{errors.FirstOrDefault()?.Message} in:\n{sql}");
        return [.. script.Batches.SelectMany(batch => batch.Statements)];
    }
}
