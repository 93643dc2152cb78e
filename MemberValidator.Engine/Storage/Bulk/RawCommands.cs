using System.Data.Common;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>ADO.NET commands on the context's connection, in its open transaction.</summary>
internal static class RawCommands
{
    public static DbCommand CreateCommand(this DbContext db, string sql)
    {
        var command = db.Database.GetDbConnection().CreateCommand();
        command.CommandText = sql;
        command.Transaction = db.Database.CurrentTransaction?.GetDbTransaction();
        command.CommandTimeout = db.Database.GetCommandTimeout() ?? command.CommandTimeout;
        return command;
    }

    public static DbParameter AddParameter(this DbCommand command, string name, object? value)
    {
        var parameter = command.CreateParameter();
        (parameter.ParameterName, parameter.Value) = (name, value);
        command.Parameters.Add(parameter);
        return parameter;
    }
}
