using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace MemberValidator.Storage;

/// <summary>What the engine knows about one context between its steps. A pooled context starts each lease with a new one.</summary>
internal sealed class SaveState
{
    private readonly IServiceProvider _application;

    public SaveState(DbContext context)
    {
        Context = context;
        _application = context.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()!.ApplicationServiceProvider!;
        Outcomes = new PendingOutcomes(this);
    }

    public DbContext Context { get; }

    public WriteGate Gate => _application.GetRequiredService<WriteGate>();

    public PendingOutcomes Outcomes { get; }

    /// <summary>The scope whose engine services use this context, if any does.</summary>
    public IServiceProvider? Scope { get; set; }

    /// <summary>Records that the engine has validated for the save in hand.</summary>
    public HashSet<object> Validated { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Every record that the last save refused; its exception names only the first.</summary>
    public List<(object Record, ValidationErrors Errors)> Refusals { get; } = [];

    public ChangeJournal? Journal { get; set; }

    public bool SkipsValidation { get; set; }

    public bool OwnsTransaction { get; set; }

    public int Savepoints { get; set; }

    /// <summary>How many saves enclose this one, through callbacks that save.</summary>
    public int Depth { get; set; }

    public static SaveState Of(DbContext db) => ValidatingStateManager.StateOf(db) ?? throw new InvalidOperationException(
        $"MemberValidator is not attached to this {db.GetType().Name}. Register it with builder.Services.AddDbContext, take it from "
        + $"the service provider, and give it a constructor that passes DbContextOptions<{db.GetType().Name}> to its base.");

    public ScopeLease LeaseScope() => Scope is null ? _application.GetRequiredService<ScopeFinder>().Find(_application) : new(Scope, null);
}
