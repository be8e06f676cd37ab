"""The sheets' words. A bar parts the wordings of one language; the translations are a model's."""

import random

LANGUAGES = ("en", "de", "fr", "es", "ru", "zh", "invented")

_TABLE = """
title: Uncertainty budget|Measurement uncertainty|Table 3. Uncertainty evaluation;
  Messunsicherheitsbudget; Bilan d'incertitude; Presupuesto de incertidumbre;
  Бюджет неопределенности; 测量不确定度汇总表
number: No.|i|#|Item; Nr.; N°; N.º; №; 序号
name: Source of uncertainty|Component|Influence quantity|Description|Source|Effect;
  Einflussgröße; Composante; Fuente de incertidumbre; Источник неопределенности; 不确定度来源
symbol: Symbol|Quantity Xi; Symbol; Symbole; Símbolo; Обозначение; 符号
estimate: Estimate|Estimate xi|Best estimate; Schätzwert; Estimation; Estimación; Оценка; 估计值
unit: Unit|Units; Einheit; Unité; Unidad; Единица; 单位
type: Type|Evaluation type|A/B; Typ; Type; Tipo; Тип; 评定类别
limit: Value ±|Limits|Semi-range or expanded uncertainty|Quoted uncertainty|Uncertainty;
  Grenzwert; Demi-étendue; Límites; Границы; 区间半宽
distribution: Distribution|Probability distribution|PDF; Verteilung; Loi de probabilité;
  Distribución; Распределение; 概率分布
divisor: Divisor|Factor|Divide by; Divisor; Diviseur; Divisor; Делитель; 除数
k: Coverage factor|Coverage factor k|k; Erweiterungsfaktor; Facteur d'élargissement;
  Factor de cobertura; Коэффициент охвата; 包含因子
u: Standard uncertainty|Std. unc.|u(xi)|Standard uncertainty u(xi); Standardmessunsicherheit;
  Incertitude-type; Incertidumbre típica; Стандартная неопределенность; 标准不确定度
sensitivity: Sensitivity coefficient|ci|Sensitivity|Sens. coeff.; Sensitivitätskoeffizient;
  Coefficient de sensibilité; Coeficiente de sensibilidad; Коэффициент чувствительности; 灵敏系数
contribution: Contribution|Uncertainty contribution|ui(y)|Contribution ui(y); Unsicherheitsbeitrag;
  Contribution; Contribución; Вклад в неопределенность; 不确定度分量
variance: Variance|Contribution to the variance|ui²(y); Varianz; Variance; Varianza; Дисперсия; 方差
share: Index|Share|Contribution|Percentage of variance|Weight; Anteil; Poids; Porcentaje; Доля; 占比
dof: Degrees of freedom|νi|DoF|dof; Freiheitsgrade; Degrés de liberté; Grados de libertad;
  Число степеней свободы; 自由度
remark: Comment|Remarks; Bemerkung; Remarque; Observaciones; Примечание; 备注
band: Frequency range|Frequency|Range; Frequenzbereich; Domaine de fréquence;
  Intervalo de frecuencia; Диапазон частот; 频率范围
to: to|-|–; bis|-; à|-; a|-; –; ~
combined: Combined standard uncertainty|Combined uncertainty|Total|uc|RSS|Combined (k = 1);
  Kombinierte Standardmessunsicherheit; Incertitude-type composée; Incertidumbre combinada;
  Суммарная стандартная неопределенность; 合成标准不确定度
expanded: Expanded uncertainty|U|Overall uncertainty; Erweiterte Messunsicherheit;
  Incertitude élargie; Incertidumbre expandida; Расширенная неопределенность; 扩展不确定度
claimed: Stated in certificates|CMC|Reported uncertainty; Angegebene Messunsicherheit;
  Incertitude déclarée; Incertidumbre declarada; Заявленная неопределенность; 声明的不确定度
effective: Effective degrees of freedom|νeff; Effektive Freiheitsgrade; Degrés de liberté effectifs;
  Grados efectivos de libertad; Эффективное число степеней свободы; 有效自由度
sum: Sum of variances|Sum of squares; Summe der Varianzen; Somme des variances; Suma de varianzas;
  Сумма дисперсий; 方差和
subtotal: Subtotal|Combined|Total of group; Zwischensumme; Sous-total; Subtotal; Итого; 小计
group0: Reference; Referenz; Référence; Referencia; Эталон; 标准装置
group1: Set-up; Aufbau; Montage; Instalación; Установка; 测量条件
group2: Device under test; Prüfling; Objet étalonné; Equipo; Калибруемый прибор; 被校仪器
standard: Calibration of the standard; Kalibrierung des Normals; Étalonnage de l'étalon;
  Calibración del patrón; Калибровка эталона; 标准器校准
drift: Drift over 2 years|Drift; Drift; Dérive; Deriva; Дрейф; 漂移
voltage: Voltmeter 3458A|Voltage ratio; Spannung; Tension; Tensión; Напряжение; 电压测量
temperature: Temperature (23 ± 1.5 °C)|Temperature; Temperatur; Température; Temperatura;
  Температура; 温度
mounting: Mounting|Total harmonic distortion; Befestigung; Fixation; Montaje; Крепление; 安装
noise: Hum (50 Hz) and noise|Noise; Rauschen; Bruit; Ruido; Шум; 噪声
resolution: Resolution; Auflösung; Résolution; Resolución; Разрешение; 分辨力
repeatability: Repeatability|Standard deviation of the mean|Repeatability (n = 10);
  Wiederholbarkeit; Répétabilité; Repetibilidad; Повторяемость; 重复性
nothing: Magnetic field; Magnetfeld; Champ magnétique; Campo magnético; Магнитное поле; 磁场
negligible: negligible|-|0|n/a; -|0; négligeable|-; -|0; –|0; /|0
normal: normal|Gaussian|N; Normal; normale; normal; нормальное; 正态
rectangular: rectangular|Rect.|uniform|R; Rechteck; rectangulaire; rectangular; равномерное; 均匀
triangular: triangular|Tri.; Dreieck; triangulaire; triangular; треугольное; 三角
arcsine: U-shaped|arcsine; U-förmig; arc sinus; forma de U; арксинус; 反正弦
certificate: see certificate 2291; siehe Schein 2291; voir certificat 2291; ver certificado 2291;
  см. сертификат 2291; 见证书 2291
"""
_WORDS = {
    key: [wordings.strip().split("|") for wordings in rest.split(";")]
    for key, _, rest in (
        line.partition(": ") for line in _TABLE.strip().replace("\n  ", " ").splitlines()
    )
}


def vocabulary(language, chance):
    """One wording of each term."""
    if language != "invented":
        column = LANGUAGES.index(language)
        return {key: chance.choice(wordings[column]) for key, wordings in _WORDS.items()}
    return {key: _invented(key) for key in _WORDS} | {"to": "-", "negligible": "-"}


def _invented(key):
    chance = random.Random(key)
    words = (
        "".join(chance.choice("bdfgklmprtvz") + chance.choice("aeiou") for _ in range(3))
        for _ in range(chance.randint(1, 2))
    )
    return " ".join(words).capitalize()
