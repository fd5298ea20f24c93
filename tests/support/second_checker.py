"""docs/inside/certificates.md, word for word, with sets and unbounded integers."""

from dataclasses import dataclass, replace
from itertools import combinations


class RefusedError(Exception):
    pass


def require(condition, fault=""):
    if not condition:
        raise RefusedError(fault)


@dataclass(frozen=True)
class Node:
    members: frozenset
    groups: tuple  # near, far
    needs: tuple

    def decided(self, taken, dropped):
        """None if some vertex is to be both."""
        groups = tuple(group - taken - dropped for group in self.groups)
        needs = tuple(r - len(g & taken) for g, r in zip(self.groups, self.needs, strict=True))
        return None if taken & dropped else Node(self.members | taken, groups, needs)

    @property
    def candidates(self):
        return sorted(self.groups[0]) + sorted(self.groups[1])


class SecondChecker:
    def __init__(self, count, edges, numbers):
        self.numbers, self.place, self.n = numbers, 0, count
        self.lists = []  # for each list of vertices: where it begins and ends, and the candidates
        order = [self.read(0, count - 1) for _ in range(count)]
        require(len(set(order)) == count)
        self.missed = [set(range(count)) - {v} for v in range(count)]
        for u, v in (map(order.index, edge) for edge in edges):
            self.missed[u].remove(v)
            self.missed[v].remove(u)

    def read(self, least, most):
        require(self.place < len(self.numbers), "the file ends too soon")
        number, self.place = self.numbers[self.place], self.place + 1
        require(least <= number <= most)
        return number

    def signed(self, most):
        number = self.read(0, 2 * most)
        return -(number + 1) // 2 if number % 2 else number // 2

    def inner(self, v):
        return frozenset(range(v)) - self.missed[v]

    def missing(self, vertices):
        return sum(u in self.missed[v] for u, v in combinations(vertices, 2))

    def floors(self):
        n, floors = self.n, [0]
        for i in range(n):
            floors.append(floors[i] + max(0, i - max(len(self.inner(v)) for v in range(i, n))))
        while t := self.read(0, n):
            b = self.read(floors[t], t * (t - 1) // 2 - 1)
            d = self.read(min(b - floors[t - 1], b, t - 1), min(b, t - 1))
            self.t, self.b, self.d = t, b, d
            self.g = [self.read(0, floors[s]) for s in range(d + 1)]
            self.parts()
            floors[t] = b + 1
            for s in range(t, n):
                floors[s + 1] = max(floors[s + 1], floors[s] - (-2 * floors[s] // (s - 1)))
        self.read(0, 2**63 - 1)
        require(self.place == len(self.numbers))
        return floors

    def parts(self):
        listed, covered, self.lemma, lemmas = set(), set(), set(), 0
        while kind := self.read(0, 2):
            if kind == 1:
                require((root := self.read(0, self.n - 1)) not in listed)
                listed.add(root)
                for node in self.first_nodes(root):
                    self.tree(node)
                continue
            require((lemmas := lemmas + 1) <= self.n)
            lemma, last = set(), -1
            for _ in range(self.read(1, 8192)):
                lemma.add(last := last + self.read(1, self.n - 1 - last))
            self.tree(Node(frozenset(), (frozenset(lemma), frozenset()), (self.t, 0)))
            self.lemma = lemma
            covered |= {v for v in lemma if lemma >= set(range(v))}
        for root in set(range(self.n)) - listed - covered:
            require(not any(self.propagate(node, self.b) for node in self.first_nodes(root)))

    def first_nodes(self, v):
        t, b, d, near = self.t, self.b, self.d, self.inner(v)
        if d < t - 1:
            ego = self.propagate(Node(frozenset([v]), (near, frozenset()), (t - 1 - d, 0)), b - d)
            if not ego:
                return
            near = (ego[0].members | ego[0].groups[0]) - {v}
        links = {w: len(near - self.missed[w]) for w in self.missed[v] if w < v}
        for s in range(d + 1):
            r, first = t - 1 - s, sorted([*links.values(), *[0] * s], reverse=True)[:s]
            least = max(0, r + 1 - d)
            cost = s + self.g[s] + sum(max(0, r - each) for each in first)
            node = Node(frozenset([v]), (near, frozenset()), (r, 0))
            if all(each >= least for each in first) and (ego := self.propagate(node, b - cost)):
                least = max(least, min(first[-1], r) - (b - cost - ego[1])) if s else self.n
                far = frozenset(w for w in links if links[w] >= least)
                yield replace(node, groups=(near, far), needs=(r, s))

    def propagate(self, node, budget):
        """The node and its bound, or None if it is refuted."""
        while node and (decisions := self.rules(node, budget)):
            taken, dropped, bound = decisions
            if not taken and not dropped:
                return node, bound
            node = node.decided(taken, dropped)
        return None

    def rules(self, node, budget):
        groups, r, left = node.groups, node.needs, budget - self.missing(node.members)
        q = [len(groups[g]) - r[g] for g in (0, 1)]
        if min(left, *r, *q) < 0:
            return None
        every = [*node.members, *node.candidates]
        m = {v: len(self.missed[v] & node.members) for v in every}
        c = [{v: len(self.missed[v] & group) for v in every} for group in groups]
        least = [{v: max(0, c[g][v] - q[g]) for v in every} for g in (0, 1)]
        total = {v: m[v] + least[0][v] + least[1][v] for v in every}
        if any(total[u] > self.d for u in node.members):
            return None
        taken, dropped = set(), {v for v in node.candidates if total[v] > min(self.d, left)}
        bounds = [[], []]
        for g, group in enumerate(groups):
            dropped |= group if r[g] == 0 else set()
            taken |= group if q[g] == 0 else set()
            for u in (u for u in node.members if total[u] == self.d):
                dropped |= group & self.missed[u] if c[g][u] <= q[g] else set()
                taken |= group - self.missed[u] if c[g][u] >= q[g] else set()
            if r[g] and q[g]:
                o = {v: 2 * m[v] + 2 * g * least[0][v] for v in group}
                refund = {v: min(c[g][v], r[g]) for v in group}
                for costs, off in (
                    ({v: o[v] + least[g][v] for v in group}, 0),
                    ({v: o[v] + c[g][v] + refund[v] for v in group}, sum(refund.values())),
                ):
                    bounds[g].append((costs, sum(sorted(costs.values())[: r[g]]) - off))
        shares = [max((value for _, value in each), default=0) for each in bounds]
        if sum(shares) > 2 * left:
            return None
        for g in 0, 1:
            for costs, value in bounds[g]:
                slack, ranked = 2 * left - shares[1 - g] - value, sorted(costs.values())
                dropped |= {v for v in costs if costs[v] > ranked[r[g] - 1] + slack}
                taken |= {v for v in costs if costs[v] < ranked[r[g]] - slack}
        return taken, dropped, budget - left + (sum(shares) + 1) // 2

    def tree(self, start):
        stack = [start]
        while stack:
            if not (settled := self.propagate(stack.pop(), self.b)):
                continue
            node = settled[0]
            require(sum(node.needs))
            stack += [self.branch, self.by_lemma, self.semidefinite][self.read(0, 2)](node)

    def vertex(self, node):
        require((v := self.read(0, self.n - 1)) in node.candidates)
        return v

    def vertices(self, node):
        start = self.place
        listed = {self.vertex(node) for _ in range(self.read(0, len(node.candidates)))}
        self.lists.append((start, self.place, set(node.candidates) - listed))
        return listed

    def branch(self, node):
        v, replaced = self.vertex(node), self.vertices(node)
        for u in replaced:
            loss = len((self.missed[v] - self.missed[u] - {u}) & set(node.candidates))
            gain = len(self.missed[u] & node.members) - len(self.missed[v] & node.members)
            require((u in node.groups[0]) == (v in node.groups[0]))
            require(min(loss, sum(node.needs) - 1) <= gain)
        return [node.decided(set(), {v, *replaced}), node.decided({v}, set())]

    def by_lemma(self, node):
        require(node.members.union(node.candidates) <= self.lemma)
        return []

    def semidefinite(self, node):
        scale, r, names = self.read(1, 2**30), sum(node.needs), node.candidates
        t, rows, own, pairs = [], [], [], {}
        for i, v in enumerate(names):
            t.append(self.signed(2**32))
            rows.append([self.signed(2**15) for _ in range(i + 1)])
            q = [sum(a * b for a, b in zip(rows[i], row, strict=False)) for row in rows]
            require(q[i] < 2**30)
            own.append(scale * len(self.missed[v] & node.members) - q[i] + (r - 1) * t[i])
            for j in range(i):
                e = scale * (names[j] in self.missed[v]) - 2 * q[j] - t[i] - t[j]
                pairs[i, j] = e, abs(e) * self.read(0, 127) // 127

        def passes(fixed=None, x=0):
            constant, costs = scale * self.missing(node.members), dict(enumerate(own))
            for (i, j), (e, z) in pairs.items():
                if fixed in (i, j):
                    costs[i + j - fixed] += e * x
                elif e >= 0:
                    costs[i], costs[j], constant = costs[i] + z, costs[j] + z, constant - z
                else:
                    costs[i], costs[j] = costs[i] - z, costs[j] + e + z
            constant += x * costs.pop(fixed, 0)
            return constant + sum(sorted(costs.values())[: r - x]) > scale * self.b

        dropped, taken = self.vertices(node), self.vertices(node)
        require(all(passes(names.index(v), 1) for v in dropped))
        require(all(passes(names.index(v), 0) for v in taken))
        require(dropped or taken or passes())
        return [node.decided(taken, dropped)] if dropped or taken else []
