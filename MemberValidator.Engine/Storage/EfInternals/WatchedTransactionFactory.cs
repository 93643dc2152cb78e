using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>Wraps the provider's transactions. An interceptor would learn neither a savepoint's name nor of a disposal.</summary>
internal sealed class WatchedTransactionFactory(IServiceProvider efServices, ISqlGenerationHelper sql) : IRelationalTransactionFactory
{
    private IRelationalTransactionFactory? _providers;

    public RelationalTransaction Create(
        IRelationalConnection connection,
        DbTransaction transaction,
        Guid transactionId,
        IDiagnosticsLogger<DbLoggerCategory.Database.Transaction> logger,
        bool transactionOwned)
    {
        _providers ??= ProvidersOwn(connection.Context);
        var inner = _providers.Create(connection, transaction, transactionId, logger, transactionOwned);
        return new WatchedTransaction(inner, connection, logger, transactionOwned, sql);
    }

    // EF lets a service be replaced but not decorated, so ask the provider what it would have registered.
    private IRelationalTransactionFactory ProvidersOwn(DbContext db)
    {
        var services = new ServiceCollection();
        db.GetService<IDbContextOptions>().Extensions.First(extension => extension.Info.IsDatabaseProvider).ApplyServices(services);
        var type = services.Last(service => service.ServiceType == typeof(IRelationalTransactionFactory)).ImplementationType;
        return (IRelationalTransactionFactory)ActivatorUtilities.CreateInstance(efServices, type ?? typeof(RelationalTransactionFactory));
    }
}
