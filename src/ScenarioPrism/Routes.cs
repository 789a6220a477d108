using System.Diagnostics;
using ScenarioPrism.Native;
using ScenarioPrism.Prism;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>A way from a study to its summaries.</summary>
internal enum Route
{
    Native,

    /// <summary>The generated PRISM model, read back and solved by the built-in reader.</summary>
    Generated,

    Prism,
}

/// <summary>A session's scenarios by each route. Given summaries are the same by all.</summary>
internal sealed class Routes(Session session, SharedWork? shared)
{
    // With fewer states one exploration cannot keep two threads busy, so scenarios are explored side by side instead.
    private const int FewStates = 2 * RowBlock.MostRows;

    private readonly Lazy<Dictionary<string, Scenario>> given =
        new(() => GivenSummaries.Of(session.Study, session.States, session.Work.Limits));
    private readonly Lazy<IReadOnlyDictionary<string, Scenario>> native = new(() =>
        shared?.ScenariosOf(session, Route.Native, part => Natively(session, part)) ?? Natively(session, session.Study));

    private readonly HashSet<string> explored = [];

    public ScenarioSet Of(Route route)
    {
        IReadOnlyDictionary<string, Scenario> computed = route switch
        {
            Route.Native => native.Value,
            Route.Generated => Generated(),
            Route.Prism => shared?.ScenariosOf(session, route, ThroughPrism) ?? ThroughPrism(session.Study),
            _ => throw new UnreachableException(),
        };
        return new ScenarioSet(session.States, computed.Concat(given.Value).ToDictionary());
    }

    /// <summary>
    /// Visits all that some scenarios can reach. PRISM checks neither ranges nor missing rules, so this comes first on
    /// every route. A hand-written model is only solved here on request, since its other route does not need it.
    /// </summary>
    public void Explore(IReadOnlyList<string> names, bool solveModels)
    {
        string[] open = [.. names.Where(name => !explored.Contains(name))];
        var found = new InputException?[open.Length];
        ScenarioSet scenarios = Of(Route.Native);
        (session.States.Count < FewStates ? session.Work : session.Work with { Jobs = 1 }).For(open.Length, i =>
        {
            try
            {
                Scenario scenario = scenarios[open[i]];
                if (scenario is ChainScenario chain)
                {
                    chain.Explore();
                }
                else if (solveModels)
                {
                    scenario.Pull(new double[scenario.Size], 1);
                }
            }
            catch (InputException fault) when (fault is not LimitException)
            {
                found[i] = fault;
            }
        });
        Faults.All(found, fault => fault is null ? true : throw fault);
        explored.UnionWith(open);
    }

    /// <summary>
    /// Makes every <paramref name="shardCount"/>-th run of PRISM, from <paramref name="shard"/> (from 0), into the cache.
    /// </summary>
    public void FillCache(int shard, int shardCount)
    {
        (Study study, WorkContext work, PrismOptions options) = (session.Study, session.Work, session.Options.Prism);
        if (study.Model is null)
        {
            PrismEngine.FillCache(study, session.States, session.PerceptionOf, options, work, shard, shardCount);
        }
        else
        {
            HandWrittenRoute.FillCache(study, session.States, options, work, shard, shardCount);
        }
    }

    private static IReadOnlyDictionary<string, Scenario> Natively(Session session, Study study) => study.Model is null
        ? NativeEngine.ScenariosOf(study, session.States, session.PerceptionOf, session.Work)
        : ModelEngine.ScenariosOf(study, session.States, session.Work);

    // These two are methods of their own so that the native route never loads the PRISM library.
    private IReadOnlyDictionary<string, Scenario> Generated() =>
        GeneratedRoute.ScenariosOf(session.Study, session.States, session.PerceptionOf, session.Options.TemplateFolder, session.Work);

    private IReadOnlyDictionary<string, Scenario> ThroughPrism(Study study) => study.Model is null
        ? PrismEngine.ScenariosOf(study, session.States, session.PerceptionOf, session.Options.Prism, session.Work)
        : HandWrittenRoute.ScenariosOf(study, session.States, session.Options.Prism, session.Work);
}
