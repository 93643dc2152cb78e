using System.Reflection;
using DummyHost;
using MemberValidator.Addresses;
using MemberValidator.Storage;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace MemberValidator.Engine.Tests.Hosts.SqlServer;

/// <summary>What SQL Server would refuse, checked with no server.</summary>
public sealed class SchemaTests : IDisposable
{
    private readonly SqlServerDb _db = new(new DbContextOptionsBuilder<SqlServerDb>().UseSqlServer().Options);

    private List<ITable> Tables => [.. _db.GetService<IDesignTimeModel>().Model.GetRelationalModel().Tables];

    public void Dispose() => _db.Dispose();

    [Fact]
    public void Migrations_parse_and_create_every_table()
    {
        var created = TransactSql.Parse(_db.GetService<IMigrator>().GenerateScript()).OfType<CreateTableStatement>();

        Assert.Equal(
            Tables.Select(table => table.Name).Order(), created.Select(table => table.SchemaObjectName.BaseIdentifier.Value).Order());
        Assert.NotEmpty(TransactSql.Parse(_db.GetService<IMigrator>().GenerateScript(options: MigrationsSqlGenerationOptions.Idempotent)));
    }

    [Fact]
    public void A_delete_cascades_to_no_table_by_two_paths()
    {
        Assert.Contains("Consent", ReachedFrom(Tables.Single(table => table.Name == "Client")));
        Assert.All(Tables, table => Assert.Distinct(ReachedFrom(table).Take(1000)));

        static IEnumerable<string> ReachedFrom(ITable table) => table.ReferencingForeignKeyConstraints
            .Where(key => key.OnDeleteAction is not (ReferentialAction.NoAction or ReferentialAction.Restrict))
            .SelectMany(key => ReachedFrom(key.Table))
            .Prepend(table.Name);
    }

    [Fact]
    public void Keys_fit_900_bytes_if_clustered_and_1700_if_not()
    {
        Assert.All(Tables, table => Assert.InRange(table.PrimaryKey.Columns.Sum(BytesOf), 1, 900));
        Assert.All(Tables.SelectMany(table => table.Indexes), index => Assert.InRange(index.Columns.Sum(BytesOf), 1, 1700));

        static int BytesOf(IColumn column) => column.StoreType switch
        {
            "bit" or "tinyint" => 1,
            "date" or "int" => 4,
            "bigint" or "datetime2" => 8,
            "uniqueidentifier" => 16,
            var text when text.StartsWith("nvarchar", StringComparison.Ordinal) => 2 * (column.MaxLength ?? 4000),
            _ => column.MaxLength ?? 8000,
        };
    }

    // SQL Server takes two nulls for a clash and the others do not. A collation on one column would clash with OPENJSON's.
    [Fact]
    public void Unique_indexes_have_no_nullable_column_and_name_no_collation()
    {
        var columns = Tables.SelectMany(table => table.Indexes).Where(index => index.IsUnique).SelectMany(index => index.Columns).ToList();

        Assert.Contains(columns, column => column is { Name: "Email", Table.Name: "Member" });
        Assert.DoesNotContain(columns, column => column.IsNullable || column.Collation is not null);
    }

    // Collations differ over case, accents, width and trailing spaces, and an accepted address is stored with none of those.
    [Theory]
    [InlineData("ANA@EXAMPLE.ORG", "ana@example.org")]
    [InlineData("ana@example.org  ", "ana@example.org")]
    [InlineData("ana@ｅｘａｍｐｌｅ.org", "ana@example.org")]
    [InlineData("ana@BÜCHER.example", "ana@xn--bcher-kva.example")]
    [InlineData("anä@example.org", null)]
    public void The_stored_form_leaves_nothing_for_a_collation_to_decide(string given, string? stored) =>
        Assert.Equal(stored, AddressParser.Parse(given, allowUnicodeLocalPart: false).Email);

    [Theory]
    [InlineData(2601, true)]
    [InlineData(2627, true)]
    [InlineData(547, false)]
    [InlineData(1205, false)]
    public void DuplicateKey_knows_the_drivers_errors(int number, bool isDuplicate) =>
        Assert.Equal(isDuplicate, DatabaseErrors.IsDuplicateKey(new DbUpdateException("Not saved.", DriverError(number))));

    // The driver calls none of its errors transient.
    [Theory]
    [InlineData(1205, true, true)]
    [InlineData(DatabaseErrors.SqlServerLockRefused, true, true)]
    [InlineData(-2, false, true)]
    [InlineData(10054, false, true)]
    [InlineData(40613, false, true)]
    [InlineData(2627, false, false)]
    [InlineData(208, false, false)]
    public void Deadlocks_and_outages_are_told_from_faults_of_the_work_itself(int number, bool isDeadlock, bool isOutage)
    {
        var failure = new InvalidOperationException("Wrapped by a strategy.", new DbUpdateException("Not saved.", DriverError(number)));

        Assert.Equal((isDeadlock, isOutage), (DatabaseErrors.IsDeadlock(failure), DatabaseErrors.IsOutage(failure)));
    }

    // The driver's constructors are internal.
    private static SqlException DriverError(int number)
    {
        const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var constructor = typeof(SqlError).GetConstructors(Hidden)[0];
        var error = constructor.Invoke([number, .. constructor.GetParameters().Skip(1).Select(_ => (object)null)]);
        var errors = Activator.CreateInstance(typeof(SqlErrorCollection), nonPublic: true);
        typeof(SqlErrorCollection).GetMethod("Add", Hidden).Invoke(errors, [error]);
        return (SqlException)typeof(SqlException).GetMethod("CreateException", Hidden, [typeof(SqlErrorCollection), typeof(string)])
            .Invoke(null, [errors, ""]);
    }
}
