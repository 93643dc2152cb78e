using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

/// <summary>The pages that act on a finished import.</summary>
[Singleton]
internal sealed class ImportRoutes(IOptions<PageOptions> options) : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        if (!options.Value.Enabled)
            return;
        new PageGroup<ImportPages>(routes.Root, PageAccess.Admitted)
            .Post("AnswerImport", "imports/{id:long}/answers", pages => pages.AnswerAsync())
            .Form("UndoImport", "imports/{id:long}/undo", pages => pages.UndoFormAsync(), pages => pages.UndoAsync());
    }
}
