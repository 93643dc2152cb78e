using System.Data.Common;
using System.Reflection;

namespace MemberValidator.Storage;

/// <summary>Npgsql's binary importer, bound by name so that a host on another database does not have to ship Npgsql.</summary>
internal sealed class NpgsqlImporter(IAsyncDisposable importer) : IAsyncDisposable
{
    private readonly Func<object, string, CancellationToken, Task> _write = importer.GetType()
        .GetMethod("WriteAsync", 1, [Type.MakeGenericMethodParameter(0), typeof(string), typeof(CancellationToken)])!
        .MakeGenericMethod(typeof(object)).CreateDelegate<Func<object, string, CancellationToken, Task>>(importer);

    private readonly Func<CancellationToken, Task> _writeNull = Bind<Task>(importer, "WriteNullAsync");

    public Func<CancellationToken, Task> StartRowAsync { get; } = Bind<Task>(importer, "StartRowAsync");

    public Func<CancellationToken, ValueTask<ulong>> CompleteAsync { get; } = Bind<ValueTask<ulong>>(importer, "CompleteAsync");

    /// <summary>False for a connection that a profiler has wrapped.</summary>
    public static bool Supports(DbConnection connection) => Begin(connection) is not null;

    public static async Task<NpgsqlImporter> BeginAsync(DbConnection connection, string copy, CancellationToken cancellationToken)
    {
        var begun = Begin(connection)!.CreateDelegate<Func<string, CancellationToken, Task>>(connection)(copy, cancellationToken);
        await begun;
        return new((IAsyncDisposable)begun.GetType().GetProperty(nameof(Task<>.Result))!.GetValue(begun)!);
    }

    public Task WriteAsync(object? value, string type, CancellationToken cancellationToken) =>
        value is null ? _writeNull(cancellationToken) : _write(value, type, cancellationToken);

    public ValueTask DisposeAsync() => importer.DisposeAsync();

    private static MethodInfo? Begin(DbConnection connection) =>
        connection.GetType().GetMethod("BeginBinaryImportAsync", [typeof(string), typeof(CancellationToken)]);

    private static Func<CancellationToken, T> Bind<T>(object target, string method) =>
        target.GetType().GetMethod(method, [typeof(CancellationToken)])!.CreateDelegate<Func<CancellationToken, T>>(target);
}
