namespace MemberValidator.Validation;

/// <summary>What the engine's own models bring to validation. The rules' machinery knows nothing else of them.</summary>
internal interface IModelConventions
{
    /// <summary>The rules that the model's class implies. A host's sets can remove them, and those that stay run last.</summary>
    IEnumerable<Rule> ImpliedRulesOf(Type model);

    /// <summary>The contexts, beside "create" and "update", in which the engine validates the model.</summary>
    IEnumerable<string> ContextsOf(Type model);

    /// <summary>The id of the stored row that the record will be written into, if the record does not have that id itself.</summary>
    long? RowTakenOverBy(RuleContext context);
}
