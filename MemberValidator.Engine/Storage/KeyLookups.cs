using System.Data.Common;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Storage;

/// <summary>Keeps a query for thousands of keys on its index.</summary>
// Told how many keys there are, PostgreSQL reads a whole table of up to a million rows for each batch. A subquery hides their
// number, so it makes one pass over the index. LINQ cannot say that, so it is put into the SQL of the queries that ask for it.
internal sealed partial class KeyLookups : DbCommandInterceptor
{
    public const string Tag = "MemberValidator key look-up";

    public static KeyLookups Instance { get; } = new();

    /// <summary>Keys for <c>Contains</c> as one parameter. One for each key is far slower, and passes SQL Server's limit.</summary>
    public static Expression ListOf(string[] keys)
    {
        Expression<Func<IEnumerable<string>>> parameter = () => EF.Parameter(keys);
        return parameter.Body;
    }

    public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
    {
        if (result.CommandText.StartsWith($"-- {Tag}", StringComparison.Ordinal))
            result.CommandText = AnyOfParameter().Replace(result.CommandText, "= ANY (COALESCE((SELECT $1)))");
        return result;
    }

    [GeneratedRegex(@"= ANY \((@\w+)\)")]
    private static partial Regex AnyOfParameter();
}
