using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>The quoted names of a model's table and columns, for raw SQL. They are the host's to choose.</summary>
internal readonly struct SqlNames(DbContext db, IEntityType model)
{
    private readonly ISqlGenerationHelper _sql = db.GetService<ISqlGenerationHelper>();
    private readonly StoreObjectIdentifier _table = StoreObjectIdentifier.Table(model.GetTableName()!, model.GetSchema());

    public string Table => _sql.DelimitIdentifier(_table.Name, _table.Schema);

    public string Key => Column(model.FindPrimaryKey()!.Properties[0]);

    public string Column(IProperty property) => _sql.DelimitIdentifier(property.GetColumnName(_table)!);
}
