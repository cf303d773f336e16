"""What a column's name says about it."""

import re
import unicodedata
from functools import lru_cache

# Within a role, the surer names come first: of `No.` and `Job`, the second names the jobs.
_NAMES = {
    "job": """job jobs jobid jobname jobno jobnumber jobnr jobcode 工件 工件号 工件编号 工件名称 工件名 作业
        作业号 任务 order orders orderid orderno ordernumber ordername workorder wo 订单 订单号 订单编号 工单
        工单号 auftrag zadanie tarea trabajo tâche tache task taskid taskname name 名称 part partno partnumber
        partname item itemno product productname sku lot 零件 零件号 零件名称 产品 产品名称 id 编号 no nr number
        index # 序号""",
    "due": """due duedate duedates duetime dueby dueat dueon datedue deadline deliverydate daterequired
        requireddate needby needdate promisedate promiseddate shipdate shipby dd dj 交货期 交期 交货日期 交货时间
        交付期 交付日期 交付时间 截止日期 截止时间 截止期 到期日 到期时间 交貨期 liefertermin termin""",
    "release": """release releasedate releasetime released releaseat ready readytime readydate arrival
        arrivaltime arrivaldate available availablefrom earlieststart rj 释放时间 释放期 释放日期 到达时间
        到达日期 就绪时间 投放时间 投产日期 投料时间 最早开始时间 最早开工时间""",
    "tardiness_rate": """tardinessrate tardinessweight tardinesscost tardinesspenalty weight weights penalty
        penaltyrate latepenalty latenesspenalty latecost wj 权重 拖期成本 拖期费率 拖期惩罚 拖期惩罚系数 拖期系数
        拖期权重 延期成本 延期罚金 延误成本 罚金""",
    "inventory_rate": """inventoryrate inventorycost inventoryweight holdingcost holdingrate storagecost
        storagerate 库存成本 库存费率 库存费用 库存系数 库存成本系数 存储成本 仓储成本""",
    "machine": """machine machines machineid machinename machineno machinenumber 机器 机器号 机器编号 设备
        设备名称 机床 工位 workcenter workcentre workcenterid workcentreid station workstation resource stage
        stageid process operation operationid op 工序 工序名称 阶段""",
    "step": "step stepno sequence seq opno operationno operationnumber position 工序号 顺序",
    "time": """processingtime processtime proctime time duration runtime operationtime p pt minutes hours
        加工时间 加工时长 处理时间 工时 时间 时长""",
}
_ROLES = {name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())}

_TOTAL = re.compile(
    r"(grand|sub|row|column)?(totals?|sum|summe|suma|gesamt|razem|average|合计|总计|小计|总和|共计|平均|平均值)"
    r"(time|times|hours|minutes)?"
)
_OTHER = re.compile(
    r"\b(totals?|sum|customers?|client|quantity|qty|amount|pieces|pcs|units|count|price|cost|value|revenue|profit"
    r"|priority|rank|notes?|comments?|remarks?|description|status|colou?r|size|length|width|height|kg|lbs?|week"
    r"|year|date|id|no|nr|number|code|po|zip|phone|batch|efficiency|slack|lateness|tardiness|completion"
    r"|menge|kunde|anzahl)\b|^(start|end)( time)?$|开始时间|结束时间|完工时间|"
    r"客户|数量|件数|批量|单价|价格|金额|备注|说明|优先级|状态|规格|型号|重量|总|合计|日期|编号"
)
_NUMBERED_MACHINE = re.compile(
    r"(?:p|t|time)?(?:on)?(?:m|mc|mach|machine|maschine|maszyna|m[aá]quina|stage|station|op|operation"
    r"|机器|机床|设备|工序|工位)(?:no|nr|id)?(\d{1,4})(?:time|加工时间)?"
)
_UNITS = {
    "seconds": "s|secs?|seconds?|秒",
    "minutes": "mins?|minutes?|分钟|分",
    "hours": "h|hrs?|hours?|小时",
    "days": "days?|天",
}


@lru_cache(maxsize=1024)
def _words(name: str) -> str:
    """`DueDate (h)` as `due date`."""
    name = unicodedata.normalize("NFKC", name[:200])
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?<=.)[(\[].*?[)\]]", " ", name))
    return " ".join(re.findall(r"[^\W_]+|^#\s*$", name.casefold()))


def _key(name: str) -> str:
    return _words(name).replace(" ", "")


def role_of(name: str) -> tuple[str, int]:
    """A key of `_NAMES`, "other" for what is surely no machine, or ""; and how doubtful that is."""
    words = _words(name)
    if re.search(r"\b(kg|g|lbs?|t)\b[)\]]", name.lower()):  # a weight that is no tardiness rate
        return "other", 0
    if _key(name) in _ROLES:
        return _ROLES[_key(name)]
    if machine_number(name) is not None:
        return "", 0
    for role, pattern in (("due", r"\b(due|deadline)\b|交货|交期|截止"), ("release", r"^release\b|释放")):
        if re.search(pattern, words):
            return role, 100
    return ("other" if (_OTHER.search(words) and not re.search(r"\d$", words)) or is_total(name) else ""), 0


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(_key(name)))


def machine_number(name: str) -> int | None:
    """3 for `M3`, `Machine 3` or `机器3`."""
    match = _NUMBERED_MACHINE.fullmatch(_key(name))
    return int(match[1]) if match else None


def is_known(name: str) -> bool:
    """Whether a cell reads like a column's name."""
    return role_of(name)[0] not in ("", "other") or machine_number(name) is not None


def unit_of(name: str) -> str | None:
    """The unit in `Cutting (min)`, or in a cell that holds nothing else."""
    text = unicodedata.normalize("NFKC", name).lower()
    for unit, spellings in _UNITS.items():
        if re.search(rf"(^|[(\[])(in )?({spellings})\.?[)\]]?$", text):
            return unit
    return None
