using System.Collections.Concurrent;
using System.Data.Common;
using System.Linq.Expressions;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Engine.Tests.Hosts.SqlServer;

/// <summary>
/// Puts each query that a host runs on SQLite to SQL Server's provider as well, with the same values, and keeps the command
/// in place of sending it. The host goes on with SQLite's answer, so the queries behind every step are reached.
/// </summary>
internal sealed class QueryMirror : DbCommandInterceptor, IDbConnectionInterceptor
{
    private readonly ConcurrentDictionary<Expression, Delegate> _compiled = [];

    public ConcurrentBag<(string Sql, int Parameters)> Commands { get; } = [];

    public ConcurrentBag<string> Failures { get; } = [];

    public void Install(IServiceCollection services, TestDatabase database) => services.AddSingleton(this)
        .AddDbContext<PlainDb>(options => database.Use(options).ReplaceService<IDatabase, MirroredDatabase>());

    public InterceptionResult ConnectionOpening(DbConnection connection, ConnectionEventData eventData, InterceptionResult result) =>
        InterceptionResult.Suppress();

    public ValueTask<InterceptionResult> ConnectionOpeningAsync(
        DbConnection connection, ConnectionEventData eventData, InterceptionResult result, CancellationToken cancellationToken = default) =>
        new(InterceptionResult.Suppress());

    public override InterceptionResult<DbDataReader> ReaderExecuting(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result) => throw Keep(command);

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default) => throw Keep(command);

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command, CommandEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default) =>
        throw Keep(command);

    private KeptException Keep(DbCommand command)
    {
        Commands.Add((command.CommandText, command.Parameters.Count));
        return new KeptException();
    }

    private void Mirror<T>(Expression query, bool isAsync, QueryContext original)
    {
        using var db = new PlainDb(new DbContextOptionsBuilder().UseSqlServer().AddInterceptors(this, FullNameTranslator.Instance).Options);
        var context = db.GetService<IQueryContextFactory>().Create();
        foreach (var (name, value) in original.Parameters)
            context.Parameters[name] = value;
        try
        {
            var compiled = _compiled.GetOrAdd(query, _ =>
                db.GetService<IDatabase>().CompileQuery<T>(new Rerooter(db.Model).Visit(query), isAsync));
            var result = ((Func<QueryContext, T>)compiled)(context);
            (result as Task)?.GetAwaiter().GetResult();
            (result as System.Collections.IEnumerable)?.GetEnumerator().MoveNext();
            Failures.Add($"No command came of {ExpressionPrinter.Print(query)}");
        }
        catch (KeptException)
        {
        }
        catch (Exception exception)
        {
            Failures.Add($"{exception.Message} in {ExpressionPrinter.Print(query)}");
        }
    }

    private sealed class KeptException : Exception;

    private sealed class Rerooter(IModel model) : ExpressionVisitor
    {
        protected override Expression VisitExtension(Expression node) => node is EntityQueryRootExpression root
            ? root.UpdateEntityType(model.FindEntityType(root.ElementType))
            : base.VisitExtension(node);
    }

    private sealed class MirroredDatabase(DatabaseDependencies dependencies, RelationalDatabaseDependencies relational)
        : RelationalDatabase(dependencies, relational)
    {
        public override Func<QueryContext, T> CompileQuery<T>(Expression query, bool async)
        {
            var run = base.CompileQuery<T>(query, async);
            return context =>
            {
                context.Context.GetService<QueryMirror>().Mirror<T>(query, async, context);
                return run(context);
            };
        }
    }
}
