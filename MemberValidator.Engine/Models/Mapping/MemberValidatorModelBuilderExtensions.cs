using MemberValidator.Models;

namespace Microsoft.EntityFrameworkCore;

public static class MemberValidatorModelBuilderExtensions
{
    /// <summary>
    /// Maps the engine's tables with the host's own classes. A host that uses the shipped models
    /// calls <c>modelBuilder.AddMemberValidator()</c>, which passes them here.
    /// </summary>
    /// <param name="modelBuilder">The builder given to <c>OnModelCreating</c>.</param>
    /// <param name="models">Classes derived from the engine's bases. The engine supplies any that are left out.</param>
    /// <param name="schema">The schema of the tables; the model's default if null.</param>
    /// <param name="tablePrefix">Goes before each table's name.</param>
    /// <param name="ownsTables">False keeps the tables out of this app's migrations, because another app makes them.</param>
    public static ModelBuilder AddMemberValidator(
        this ModelBuilder modelBuilder, Type[] models, string? schema = null, string? tablePrefix = null, bool ownsTables = true)
    {
        ArgumentNullException.ThrowIfNull(modelBuilder);
        ArgumentNullException.ThrowIfNull(models);

        foreach (var table in EngineModel.Map(modelBuilder, models).Select(entity => entity.Metadata))
        {
            if (schema is not null)
                table.SetSchema(schema);
            if (tablePrefix is not null)
                table.SetTableName(tablePrefix + table.GetTableName());
            if (!ownsTables)
                table.SetIsTableExcludedFromMigrations(true);
        }

        return modelBuilder;
    }
}
